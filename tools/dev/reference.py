"""Writes the lists of options in docs/options.md and in R's help, from the table that the program has."""

import re
from itertools import groupby
from pathlib import Path

from modcsa._options import OPTIONS, SEARCH, Option

ROOT = Path(__file__).resolve().parents[2]
COMMANDS = ("search", "sweep", "hierarchy", "evaluate", "compare", "benchmark")
HEAD = """# Options

The command line, Python and R take the same options. In Python and R, `--time-limit 5` is `time_limit=5`, and
a flag takes a truth value. "Search" is the plain command, or `find_communities`.
[Command line](command-line.md) has the outputs, and `--help-all` lists each method's own options.
"""


def meaning(option: Option) -> str:
    methods = re.findall(r"^ +([\w-]+):", option.help, re.M)
    return ", ".join(methods) if methods else option.help


def with_default(option: Option) -> str:
    return meaning(option) + f". Default: {option.usual}" * bool(option.usual)


def markdown() -> str:
    text = HEAD
    for group, options in groupby(OPTIONS.values(), lambda option: option.group):
        text += f"\n## {group}\n\n| Option | Meaning | Default | Commands |\n|---|---|---|---|\n"
        for option in options:
            usage = f"--{option.name} {option.placeholder}".strip().replace("|", "\\|")
            commands = ", ".join(name for bit, name in enumerate(COMMANDS) if option.commands >> bit & 1)
            text += f"| `{usage}` | {meaning(option)} | {option.usual} | {commands} |\n"
    return text


def r_help(page: str) -> str:
    items = [
        f"\\item{{\\code{{{name}}}}}{{{with_default(option)}.}}\n"
        for name, option in OPTIONS.items()
        if option.commands & SEARCH and option.kind != "partition" and name != "seed"
    ]
    return re.sub(r"(?<=\\describe\{\n).*?(?=^\}\})", lambda _: "".join(items), page, flags=re.S | re.M)


def pages() -> dict[Path, str]:
    help_page = ROOT / "tools" / "r" / "man" / "find_communities.Rd"
    return {ROOT / "docs" / "options.md": markdown(), help_page: r_help(help_page.read_text())}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text)
