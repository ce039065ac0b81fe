// The program on Windows, whose arguments are UTF-16 and whose streams would change line ends.
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <filesystem>
#include <vector>

#include "run.hpp"

int wmain(int argc, wchar_t** wide) {
  SetConsoleOutputCP(CP_UTF8);
  for (std::FILE* const stream : {stdin, stdout, stderr}) _setmode(_fileno(stream), _O_BINARY);
  std::vector<std::u8string> words(argc);
  std::vector<char*> argv(argc + 1);
  for (int index = 0; index < argc; ++index) {
    words[index] = std::filesystem::path(wide[index]).u8string();
    argv[index] = reinterpret_cast<char*>(words[index].data());
  }
  return modcsa::cli::run(argc, argv.data(), modcsa::Team::alone());
}
