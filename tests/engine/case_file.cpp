#include "tests/engine/case_file.h"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace asterism {
namespace {

/// `steps` is what follows the `i`, such as `*3+1`.
int64_t counter_value(int64_t value, const std::string& steps) {
  std::istringstream in(steps);
  for (char operation = 0; in >> operation;) {
    int64_t operand = 0;
    if (!(in >> operand) || (operand == 0 && (operation == '/' || operation == '%'))) operation = 0;
    switch (operation) {
      case '+': value += operand; break;
      case '-': value -= operand; break;
      case '*': value *= operand; break;
      case '/': value /= operand; break;
      case '%': value %= operand; break;
      default: throw std::invalid_argument("cannot compute {i" + steps + "}");
    }
  }
  return value;
}

std::string with_counter(std::string line, int64_t counter) {
  for (size_t start = 0; (start = line.find("{i", start)) != std::string::npos;) {
    const size_t end = line.find('}', start);
    if (end == std::string::npos) throw std::invalid_argument("{i is not closed in " + line);
    line.replace(start, end + 1 - start,
                 std::to_string(counter_value(counter, line.substr(start + 2, end - start - 2))));
  }
  return line;
}

}  // namespace

std::vector<std::string> case_names(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == ".case") names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

CaseFile read_cases(const std::filesystem::path& path) {
  CaseFile file;
  std::ifstream in(path);
  std::string* part = &file.data;
  for (std::string line; std::getline(in, line);) {
    if (line.starts_with("== ")) {
      part = &file.cases.emplace_back(TextCase{line.substr(3)}).query;
    } else if (line.starts_with("-- ") && !file.cases.empty()) {
      part = &file.cases.back().sections.emplace_back(CaseSection{line.substr(3)}).lines;
    } else {
      *part += line + "\n";
    }
  }
  return file;
}

void write_cases(const std::filesystem::path& path, const CaseFile& file) {
  std::ofstream out(path);
  out << file.data;
  for (const TextCase& text_case : file.cases) {
    out << "== " << text_case.rule << "\n" << text_case.query;
    for (const CaseSection& section : text_case.sections) out << "-- " << section.heading << "\n" << section.lines;
  }
  if (!out.flush()) throw std::runtime_error("cannot write " + path.string());
}

std::string with_repeats_written_out(std::string_view data) {
  std::string text;
  std::istringstream in{std::string(data)};
  for (std::string line; std::getline(in, line);) {
    if (!line.starts_with("repeat ")) {
      text += line + "\n";
      continue;
    }
    const std::string repeated = line.substr(line.find(':') + 1) + "\n";
    const int64_t count = std::stoll(line.substr(line.find(' ')));
    for (int64_t i = 0; i < count; ++i) text += with_counter(repeated, i);
  }
  return text;
}

}  // namespace asterism
