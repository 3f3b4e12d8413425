#include "frontend/text/iri.h"

#include <gtest/gtest.h>

#include <utility>
#include <vector>

namespace asterism {
namespace {

TEST(Iri, ReferencesResolveAsInRfc3986) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"g", "http://a/b/c/g"},
      {"//g/./x", "http://g/x"},
      {"?y", "http://a/b/c/d;p?y"},
      {"?", "http://a/b/c/d;p?"},
      {"#s", "http://a/b/c/d;p?q#s"},
      {"", "http://a/b/c/d;p?q"},
      {"..", "http://a/b/"},
      {"../../../g", "http://a/g"},
      {"./g/.", "http://a/b/c/g/"},
      {"g/../h", "http://a/b/c/h"},
      {"g?y/../x", "http://a/b/c/g?y/../x"},
      {"..g", "http://a/b/c/..g"},
  };
  for (const auto& [reference, expected] : cases) EXPECT_EQ(resolve_iri("http://a/b/c/d;p?q#f", reference), expected);
  EXPECT_EQ(resolve_iri("http://a", "g"), "http://a/g");
  EXPECT_EQ(resolve_iri("urn:x", "../g"), "urn:g");
}

TEST(Iri, OneWithASchemeIsKeptAsWritten) {
  EXPECT_EQ(resolve_iri("http://a/", "HTTP://b/../c"), "HTTP://b/../c");
  EXPECT_TRUE(has_scheme("a+1:"));
  for (const char* relative : {"", ":a", "1a:b", "a/b:c", "a"}) EXPECT_FALSE(has_scheme(relative));
}

TEST(Iri, AFileIriIsAbsoluteAndEncoded) {
  EXPECT_EQ(file_iri("/a/../b c/é#%.ttl"), "file:///b%20c/%C3%A9%23%25.ttl");
  EXPECT_EQ(file_iri("x"), file_iri(std::filesystem::current_path() / "x"));
}

}  // namespace
}  // namespace asterism
