#include "python/native/arguments.h"

#include <pybind11/stl.h>

namespace asterism::python {
namespace {

std::string_view text_from(PyObject* string) {
  Py_ssize_t size = 0;
  const char* const data = PyUnicode_AsUTF8AndSize(string, &size);
  if (data == nullptr) throw pybind11::error_already_set();
  return {data, static_cast<size_t>(size)};
}

template <class Value>
void read_option(const pybind11::dict& given, const char* name, Value& value) try {
  if (PyObject* const found = PyDict_GetItemString(given.ptr(), name)) value = pybind11::handle(found).cast<Value>();
} catch (const pybind11::cast_error&) {
  throw pybind11::type_error(std::string("the option '") + name + "' has the wrong type or is out of range");
}

template <class Choice>
using Choices = std::initializer_list<std::pair<std::string_view, Choice>>;

template <class Choice>
Choice choose(const char* option, const std::string& name, Choices<Choice> choices) {
  std::string names;
  for (const auto& [spelling, choice] : choices) {
    if (spelling == name) return choice;
    names.append(names.empty() ? "" : ", ").append(spelling);
  }
  throw Error(ErrorKind::usage, std::string(option) + " must be one of " + names + ", and not '" + name + "'");
}

template <class Choice>
void read_choice(const pybind11::dict& given, const char* option, Choice& value, Choices<Choice> choices) {
  std::optional<std::string> name;
  read_option(given, option, name);
  if (name) value = choose(option, *name, choices);
}

}  // namespace

TermView term_from(pybind11::handle fields) {
  const auto tuple = fields.cast<pybind11::tuple>();
  const auto text = [&](size_t place) { return text_from(tuple[place].ptr()); };
  return {static_cast<TermKind>(tuple[0].cast<uint8_t>()), text(1), text(2), text(3)};
}

std::vector<Statement> statements_from(const pybind11::list& quads) {
  std::vector<Statement> statements;
  statements.reserve(quads.size());
  for (const pybind11::handle each : quads) {
    const auto quad = each.cast<pybind11::tuple>();
    statements.push_back({term_from(quad[0]), term_from(quad[1]), term_from(quad[2]),
                          quad[3].is_none() ? std::nullopt : std::optional(term_from(quad[3]))});
  }
  return statements;
}

Parameters parameters_from(const pybind11::dict& terms) {
  Parameters parameters;
  for (const auto& [name, term] : terms) parameters.emplace_back(text_from(name.ptr()), Term::copy_of(term_from(term)));
  return parameters;
}

QueryOptions query_options_from(const pybind11::dict& given) {
  QueryOptions options;
  read_option(given, "base_iri", options.base);
  read_option(given, "prefixes", options.prefixes);
  read_option(given, "default_graph", options.default_graphs);
  read_option(given, "named_graphs", options.named_graphs);
  read_option(given, "use_default_graph_as_union", options.union_default_graph);
  read_option(given, "timeout", options.timeout_seconds);
  read_option(given, "allowed_services", options.allowed_services);
  read_choice(given, "dialect", options.dialect, {{"standard", Dialect::standard}, {"wikidata", Dialect::wikidata}});
  read_choice(given, "describe", options.describe, {{"triples", Describe::triples}, {"cbd", Describe::cbd}});
  read_choice(given, "entailment", options.entailment, {{"none", Entailment::none}, {"rdfs", Entailment::rdfs}});
  if (given.contains("substitutions")) options.parameters = parameters_from(given["substitutions"]);
  return options;
}

LoadOptions load_options_from(const pybind11::dict& given) {
  LoadOptions options;
  read_option(given, "base_iri", options.base);
  read_option(given, "strict", options.strict);
  read_option(given, "skip_invalid", options.skip_invalid);
  read_option(given, "shards", options.shards);
  read_option(given, "index_paths", options.index_paths);
  read_option(given, "allowed_services", options.allowed_services);
  std::vector<std::pair<std::string, std::string>> contexts;
  read_option(given, "contexts", contexts);
  for (const auto& [iri, path] : contexts) options.contexts.push_back({iri, path});
  std::optional<std::string> format;
  read_option(given, "format", format);
  if (format) options.format = rdf_format_by_name(*format);
  if (format && !options.format) throw Error(ErrorKind::usage, "reading the format '" + *format + "' is not supported");
  return options;
}

ExplainOptions explain_options_from(const std::string& emit, const std::string& format, bool analyze) {
  return {choose<Emit>(
              "emit", emit,
              {{"plan", Emit::plan}, {"ir", Emit::ir}, {"optimized-ir", Emit::optimized_ir}, {"asm", Emit::assembly}}),
          choose<ExplainFormat>(
              "format", format,
              {{"text", ExplainFormat::text}, {"json", ExplainFormat::json}, {"dot", ExplainFormat::dot}}),
          analyze};
}

}  // namespace asterism::python
