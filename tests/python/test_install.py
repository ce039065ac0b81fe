import shutil
import subprocess

from conftest import KARATE, PROGRAM, ROOT


def call(*arguments, **options):
    return subprocess.run(
        list(map(str, arguments)), check=True, stdout=subprocess.PIPE, text=True, **options
    ).stdout


def test_another_project_links_the_installed_library(tmp_path):
    call("cmake", "--install", PROGRAM.parent, "--prefix", tmp_path / "prefix")
    call(
        "cmake",
        "-S",
        ROOT / "tests" / "consumer",
        "-B",
        tmp_path / "build",
        f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}",
    )
    call("cmake", "--build", tmp_path / "build")
    assert call(tmp_path / "build" / "consumer", input=KARATE.read_text()) == "0.41979\n"
    assert call(tmp_path / "prefix" / "bin" / "modcsa-gpu", KARATE) == call(PROGRAM, KARATE)
    assert ".TH MODCSA-GPU 1" in (tmp_path / "prefix" / "share" / "man" / "man1" / "modcsa-gpu.1").read_text()


def test_a_build_without_options_configures(tmp_path):
    call("cmake", "-S", ROOT, "-B", tmp_path)
    commands = (tmp_path / "compile_commands.json").read_text()
    assert ("sm_89" in commands) == (shutil.which("nvcc") is not None)
    assert "tests/" not in commands and "-O3" in commands
