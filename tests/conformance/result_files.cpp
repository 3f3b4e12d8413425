#include "tests/conformance/result_files.h"

#include <expat.h>

#include <algorithm>
#include <boost/json/parse.hpp>
#include <fstream>
#include <iterator>
#include <map>
#include <memory>
#include <stdexcept>

#include "frontend/sparql/parser.h"
#include "frontend/vocabulary.h"
#include "tests/support/rdf_graph.h"

namespace asterism::conformance {
namespace {

using reference::Answer;

Answer boolean_answer(bool yes) { return {.kind = ResultKind::boolean, .rows = TermRows(yes ? 1 : 0)}; }

void bind_in_last_row(Answer& answer, std::string_view column, Term term) {
  answer.rows.back().at(std::ranges::find(answer.columns, column) - answer.columns.begin()) = std::move(term);
}

/// XML and JSON have the same names for the kinds of terms.
Term term_of_kind(std::string_view kind, std::string_view text, std::string_view datatype, std::string_view language) {
  if (kind == "uri") return Term::iri(text);
  if (kind == "bnode") return Term::blank(text);
  if (kind != "literal" && kind != "typed-literal") throw std::runtime_error("an unknown kind of term");
  return language.empty() ? Term::literal(text, datatype) : Term::tagged(text, language);
}

struct XmlElement {
  std::string name;
  std::map<std::string, std::string> attributes;
  std::string text;  ///< All that comes before the first end tag or the next start tag.
};

/// In the order of their start tags.
std::vector<XmlElement> xml_elements(std::string_view text) {
  struct Reading {
    std::vector<XmlElement> elements;
    bool in_text = false;
  } reading;
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  XML_SetUserData(parser.get(), &reading);
  XML_SetStartElementHandler(parser.get(), [](void* data, const char* name, const char** attributes) {
    Reading& state = *static_cast<Reading*>(data);
    state.elements.push_back({name});
    for (; *attributes != nullptr; attributes += 2) state.elements.back().attributes[attributes[0]] = attributes[1];
    state.in_text = true;
  });
  XML_SetEndElementHandler(parser.get(), [](void* data, const char*) { static_cast<Reading*>(data)->in_text = false; });
  XML_SetCharacterDataHandler(parser.get(), [](void* data, const char* piece, int size) {
    Reading& state = *static_cast<Reading*>(data);
    if (state.in_text) state.elements.back().text.append(piece, size);
  });
  if (XML_Parse(parser.get(), text.data(), static_cast<int>(text.size()), 1) != XML_STATUS_OK) {
    throw std::runtime_error(XML_ErrorString(XML_GetErrorCode(parser.get())));
  }
  return std::move(reading.elements);
}

Answer parse_xml(std::string_view text) {
  Answer answer;
  std::string column;
  for (auto& [name, attributes, content] : xml_elements(text)) {
    if (name == "boolean") return boolean_answer(content.find("true") != std::string::npos);
    if (name == "variable") answer.columns.push_back(attributes.at("name"));
    if (name == "result") answer.rows.emplace_back(answer.columns.size());
    if (name == "binding") column = attributes.at("name");
    if (name == "uri" || name == "bnode" || name == "literal") {
      bind_in_last_row(answer, column, term_of_kind(name, content, attributes["datatype"], attributes["xml:lang"]));
    }
  }
  return answer;
}

Answer parse_json(std::string_view text) {
  const boost::json::object root = boost::json::parse(text).as_object();
  if (root.contains("boolean")) return boolean_answer(root.at("boolean").as_bool());
  Answer answer;
  for (const auto& name : root.at("head").at("vars").as_array()) answer.columns.emplace_back(name.as_string());
  for (const auto& row : root.at("results").at("bindings").as_array()) {
    answer.rows.emplace_back(answer.columns.size());
    for (const auto& binding : row.as_object()) {
      const auto field = [&](const char* name) {
        const auto* value = binding.value().as_object().if_contains(name);
        return value == nullptr ? std::string() : std::string(value->as_string());
      };
      bind_in_last_row(answer, binding.key(),
                       term_of_kind(field("type"), field("value"), field("datatype"), field("xml:lang")));
    }
  }
  return answer;
}

std::vector<std::vector<std::string>> split_table(std::string_view text, ResultFormat format) {
  const bool is_csv = format == ResultFormat::csv;
  std::vector<std::vector<std::string>> lines;
  std::vector<std::string> line(1);
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (is_csv && c == '"') {
      if (!quoted && i > 0 && text[i - 1] == '"') line.back() += c;
      quoted = !quoted;
    } else if (!quoted && c == (is_csv ? ',' : '\t')) {
      line.emplace_back();
    } else if (!quoted && c == '\n') {
      lines.push_back(std::exchange(line, {""}));
    } else if (quoted || c != '\r') {
      line.back() += c;
    }
  }
  if (!text.ends_with('\n')) lines.push_back(line);
  return lines;
}

std::optional<Term> table_cell(const std::string& text, ResultFormat format) {
  if (text.empty()) return std::nullopt;
  if (text.starts_with("_:")) return Term::blank(text.substr(2));
  if (format == ResultFormat::csv) return Term::literal(text);
  // TSV writes terms as SPARQL does.
  return std::get<algebra::Values>(parse_query("ASK { VALUES (?x) { (" + text + ") } }").select.input->form).rows[0][0];
}

Answer parse_table(std::string_view text, ResultFormat format) {
  const auto lines = split_table(text, format);
  Answer answer;
  for (const std::string& name : lines[0]) answer.columns.push_back(name.substr(format == ResultFormat::tsv ? 1 : 0));
  for (size_t i = 1; i < lines.size(); ++i) {
    if (lines[i].size() != lines[0].size()) throw std::runtime_error("a row and the header differ in length");
    TermRow& row = answer.rows.emplace_back();
    for (const std::string& cell : lines[i]) row.push_back(table_cell(cell, format));
  }
  return answer;
}

std::string result_set_iri(std::string_view name) {
  return std::string("http://www.w3.org/2001/sw/DataAccess/tests/result-set#").append(name);
}

}  // namespace

std::string read_file(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw std::runtime_error("cannot read " + file.string());
  return {std::istreambuf_iterator<char>(stream), {}};
}

Answer parse_result(std::string_view text, ResultFormat format) {
  if (format == ResultFormat::xml) return parse_xml(text);
  return format == ResultFormat::json ? parse_json(text) : parse_table(text, format);
}

Answer read_rdf_result(const std::filesystem::path& file) {
  const RdfGraph graph(file);
  const std::vector<Term> sets = graph.subjects(vocabulary::rdf_type, Term::iri(result_set_iri("ResultSet")));
  if (sets.empty()) return {.kind = ResultKind::graph, .rows = distinct_rows(read_statements({{file}}))};
  if (const auto truth = graph.object(sets[0], result_set_iri("boolean"))) return boolean_answer(truth->text == "true");

  Answer answer;
  for (const Term& name : graph.objects(sets[0], result_set_iri("resultVariable"))) answer.columns.push_back(name.text);
  std::vector<Term> solutions = graph.objects(sets[0], result_set_iri("solution"));
  std::ranges::sort(solutions, {}, [&](const Term& solution) {
    return std::stoi(graph.object(solution, result_set_iri("index")).value_or(Term::literal("0")).text);
  });
  for (const Term& solution : solutions) {
    answer.rows.emplace_back(answer.columns.size());
    for (const Term& binding : graph.objects(solution, result_set_iri("binding"))) {
      bind_in_last_row(answer, graph.object(binding, result_set_iri("variable")).value().text,
                       graph.object(binding, result_set_iri("value")).value());
    }
  }
  return answer;
}

}  // namespace asterism::conformance
