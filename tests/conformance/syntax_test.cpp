#include <gtest/gtest.h>

#include "tests/conformance/harness.h"

namespace asterism::conformance {
namespace {

TEST(W3cSyntax, Sparql10) { check_syntax(sparql10); }
TEST(W3cSyntax, Sparql11) { check_syntax(sparql11_query); }
TEST(W3cSyntax, Federation) { check_syntax(sparql11_federation); }

}  // namespace
}  // namespace asterism::conformance
