#include "server/protocol/parameters.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include <functional>
#include "frontend/text/utf8.h"
#include "server/http/status.h"
#include "server/protocol/field_values.h"

namespace asterism::protocol {
namespace {

using http::Refusal;
using http::Status;

/// Boost.URL would refuse the `{`, `|` and `"` that browsers and scripts leave unescaped.
std::string decode_form_text(std::string_view text) {
  std::string decoded(text.size(), '\0');
  char* out = decoded.data();
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '%') {
      *out++ = text[at] == '+' ? ' ' : text[at];
      continue;
    }
    const int high = at + 2 < text.size() ? ascii::hex_value(text[at + 1]) : -1;
    const int low = high >= 0 ? ascii::hex_value(text[at + 2]) : -1;
    if (low < 0)
      throw Refusal(Status::bad_request, "a parameter has a % without two hexadecimal digits; write it as %25");
    *out++ = static_cast<char>(high * 16 + low);
    at += 2;
  }
  decoded.resize(out - decoded.data());
  return decoded;
}

void set_query(Parameters& parameters, std::string text) {
  if (parameters.query) throw Refusal(Status::bad_request, "the request has more than one query");
  if (parameters.update) throw Refusal(Status::bad_request, "the request has both a query and an update");
  parameters.query = std::move(text);
}

void set_update(Parameters& parameters, std::string text) {
  if (parameters.update) throw Refusal(Status::bad_request, "the request has more than one update");
  if (parameters.query) throw Refusal(Status::bad_request, "the request has both a query and an update");
  parameters.update = std::move(text);
}

void set_graph(Parameters& parameters, std::string iri) {
  if (parameters.graph) throw Refusal(Status::bad_request, "the request names more than one graph");
  parameters.graph = std::move(iri);
}

size_t read_listed_changes(std::string_view text) {
  constexpr size_t most = 10'000;
  size_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || end != text.data() + text.size() || count > most)
    throw Refusal(Status::bad_request, fmt::format("the parameter list must be a number up to {}", most));
  return count;
}

double read_timeout(std::string_view text) {
  double seconds = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seconds);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(seconds) || seconds < 0) {
    throw Refusal(Status::bad_request, "the parameter timeout must be a number of seconds");
  }
  return seconds;
}

/// For an option that has two values.
template <class Choice>
Choice read_choice(std::string_view name, std::string_view value, std::pair<std::string_view, Choice> first,
                   std::pair<std::string_view, Choice> second) {
  if (value == first.first || value == second.first) return value == first.first ? first.second : second.second;
  throw Refusal(Status::bad_request, fmt::format("the parameter {} must be {} or {}", name, first.first, second.first));
}

void add_variable(Parameters& parameters, std::string_view name, std::string term) {
  // Each is compared with all others and with all variables of the query, before the time limit can stop that.
  constexpr size_t most_variables = 1000;
  if (parameters.variables.size() == most_variables) {
    throw Refusal(Status::bad_request,
                  fmt::format("the request gives values to more than {} variables", most_variables));
  }
  parameters.variables.emplace_back(name, std::move(term));
}

void set_parameter(Parameters& parameters, std::string_view name, std::string value) {
  if (name == "query") return set_query(parameters, std::move(value));
  if (name == "update") return set_update(parameters, std::move(value));
  // An empty term is an error. To pass over it would drop a restriction, and give rows that were not asked for.
  if (name.starts_with('$')) return add_variable(parameters, name, std::move(value));
  // An HTML form sends the fields that were left empty too.
  if (value.empty()) return;
  const auto checked = [&] {
    if (utf8::find_invalid(value) == nullptr) return std::move(value);
    throw Refusal(Status::bad_request, fmt::format("the parameter {} is not UTF-8", name));
  };
  const bool is_on = value != "false" && value != "0";
  if (name == "default-graph-uri") {
    parameters.default_graphs.push_back(checked());
  } else if (name == "named-graph-uri") {
    parameters.named_graphs.push_back(checked());
  } else if (name == "using-graph-uri") {
    parameters.using_graphs.push_back(checked());
  } else if (name == "using-named-graph-uri") {
    parameters.using_named_graphs.push_back(checked());
  } else if (name == "timeout") {
    if (const double seconds = read_timeout(value); seconds > 0) parameters.timeout_seconds = seconds;
  } else if (name == "dialect") {
    parameters.dialect =
        read_choice<Dialect>(name, value, {"standard", Dialect::standard}, {"wikidata", Dialect::wikidata});
  } else if (name == "describe") {
    parameters.describe = read_choice<Describe>(name, value, {"triples", Describe::triples}, {"cbd", Describe::cbd});
  } else if (name == "entailment") {
    parameters.entailment =
        read_choice<Entailment>(name, value, {"none", Entailment::none}, {"rdfs", Entailment::rdfs});
  } else if (name == "format") {
    parameters.format = checked();
  } else if (name == "emit") {
    parameters.emit = checked();
  } else if (name == "analyze") {
    parameters.analyze = is_on;
  } else if (name == "download") {
    parameters.download = is_on;
  }
}

/// Calls `take` with each name and value.
template <class Take>
void read_form(std::string_view form, const Take& take) {
  while (!form.empty()) {
    const std::string_view pair = form.substr(0, form.find('&'));
    form.remove_prefix(std::min(pair.size() + 1, form.size()));
    const std::string_view name = pair.substr(0, pair.find('='));
    take(decode_form_text(name), decode_form_text(pair.substr(std::min(name.size() + 1, pair.size()))));
  }
}

void read_protocol_form(Parameters& parameters, std::string_view form) {
  read_form(form, std::bind_front(set_parameter, std::ref(parameters)));
}

/// Java's clients label every form as Latin-1, which does no harm while it is ASCII.
bool reads_as_utf8(std::string_view charset, std::string_view text) {
  if (charset.empty() || same_ignoring_case(charset, "utf-8") || same_ignoring_case(charset, "utf8")) return true;
  return (same_ignoring_case(charset, "iso-8859-1") || same_ignoring_case(charset, "us-ascii")) &&
         std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

void read_body(Parameters& parameters, const http::Request& request) {
  std::string_view type_parameters = request.content_type;
  const std::string_view type = take_item(type_parameters, ';');
  if (same_ignoring_case(type, "application/x-www-form-urlencoded")) {
    read_protocol_form(parameters, request.body);
  } else if (same_ignoring_case(type, "application/sparql-query")) {
    set_query(parameters, request.body);
  } else if (same_ignoring_case(type, "application/sparql-update")) {
    set_update(parameters, request.body);
  } else {
    throw Refusal(Status::unsupported_media_type,
                  "the Content-Type of a POST must be application/sparql-query, application/sparql-update or "
                  "application/x-www-form-urlencoded");
  }
  if (!parameters.query && !parameters.update) {
    throw Refusal(Status::bad_request,
                  "the form has no parameter query; send a bare query with Content-Type: application/sparql-query");
  }
  if (!reads_as_utf8(parameter_value(type_parameters, "charset"),
                     parameters.query ? *parameters.query : *parameters.update)) {
    throw Refusal(Status::unsupported_media_type, "the charset of a query must be UTF-8");
  }
}

}  // namespace

Parameters read_parameters(const http::Request& request) {
  Parameters parameters;
  read_protocol_form(parameters, request.query_string);
  if (request.method == http::Method::post) read_body(parameters, request);
  // The parameter means nothing beside a query, where other servers' clients may send anything.
  read_form(request.query_string, [&](std::string_view name, std::string_view value) {
    if (parameters.update && name == "list") parameters.listed_changes = read_listed_changes(value);
  });
  return parameters;
}

Parameters read_store_parameters(const http::Request& request) {
  Parameters parameters;
  read_form(request.query_string, [&](std::string_view name, std::string value) {
    if (name == "default") return value == "false" || value == "0" ? void() : set_graph(parameters, {});
    if (name != "graph") return set_parameter(parameters, name, std::move(value));
    if (value.empty()) throw Refusal(Status::bad_request, "the parameter graph is empty");
    set_graph(parameters, std::move(value));
  });
  return parameters;
}

}  // namespace asterism::protocol
