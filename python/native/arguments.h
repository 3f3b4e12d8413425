#pragma once

#include <asterism/asterism.h>
#include <pybind11/pybind11.h>

// Reads what the Python classes pass. A term is a tuple of its kind, text, datatype and language, and options are a
// dict of those that were given. See _native.pyi.
namespace asterism::python {

/// It lasts as long as the tuple.
TermView term_from(pybind11::handle fields);
/// They last as long as the list and its tuples. A graph of None is the default one.
std::vector<Statement> statements_from(const pybind11::list& quads);
Parameters parameters_from(const pybind11::dict& terms);

QueryOptions query_options_from(const pybind11::dict& given);
LoadOptions load_options_from(const pybind11::dict& given);
ExplainOptions explain_options_from(const std::string& emit, const std::string& format, bool analyze);

}  // namespace asterism::python
