#pragma once

#include "engine/update/draft.h"

namespace asterism {

/// Deletes and then inserts exactly these statements, as one step. Throws a usage error if one to insert is not RDF.
void change_statements(Draft& draft, const std::vector<Statement>& deleted, const std::vector<Statement>& inserted);

}  // namespace asterism
