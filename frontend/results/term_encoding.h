#pragma once

#include <string>
#include <string_view>

#include "frontend/results/prefix_table.h"
#include "frontend/term.h"

// How each result format writes a term.
namespace asterism {

/// As N-Triples does, but with numbers bare where that keeps their lexical form. It is also TSV's form.
void append_turtle_term(std::string& out, TermView term, const PrefixTable& prefixes);

void append_csv_term(std::string& out, TermView term);
void append_csv_field(std::string& out, std::string_view text);

void append_json_term(std::string& out, TermView term);
/// A string for an IRI or a blank node, and a value object for a literal.
void append_jsonld_term(std::string& out, TermView term);

/// These throw for a character that XML 1.0 cannot hold.
void append_xml_term(std::string& out, TermView term);
void append_xml_attribute(std::string& out, std::string_view text);

}  // namespace asterism
