#include "engine/interchange.h"

#include <gtest/gtest.h>

#include "engine/engine.h"

namespace asterism {
namespace {

std::optional<NativeValue> value_of(const std::string& text, const std::string& type) {
  return native_value(Term::literal(text, "http://www.w3.org/2001/XMLSchema#" + type).view());
}

TEST(NativeValue, ADecimalIsAnIntegerAndAScale) {
  const NativeValue value = value_of("-012.50", "decimal").value();
  EXPECT_EQ(static_cast<int64_t>(value.whole), -125);
  EXPECT_EQ(value.scale, 1);
  EXPECT_EQ(value.whole_digits, 2);
  EXPECT_EQ(value.floating, -12.5);
  EXPECT_EQ(value_of("0.1", "decimal").value().floating, std::nullopt);
}

TEST(NativeValue, WhatIsInvalidOrWouldBeRoundedHasNone) {
  EXPECT_FALSE(value_of("128", "byte"));
  EXPECT_FALSE(value_of(std::string(39, '1'), "integer"));
  EXPECT_FALSE(value_of("2020-01-01T00:00:00.1234567", "dateTime"));
  EXPECT_FALSE(value_of("2020-01-01T00:00:00", "dateTimeStamp"));
  EXPECT_FALSE(value_of("10:00:00Z", "time"));
}

TEST(ChangingStatements, ABadOneChangesNothingAndABlankNodeKeepsItsLabel) {
  const Database database = Engine().open_files({});
  const TermView blank{TermKind::blank, "b"};
  const TermView iri{TermKind::iri, "x:p"};
  const Statement good{blank, iri, iri};
  Transaction transaction = database.begin();
  for (const Statement& bad :
       {Statement{{TermKind::literal, "a"}, iri, iri}, Statement{iri, blank, iri},
        Statement{iri, iri, {TermKind::blank, "a b"}}, Statement{iri, iri, {TermKind::literal, "\xFF"}},
        Statement{iri, iri, {TermKind::literal, "a", "", "EN"}}}) {
    EXPECT_THROW(transaction.change({}, {good, bad}), Error);
  }
  EXPECT_EQ(transaction.change({}, {good}).inserted, 1);
  EXPECT_EQ(transaction.change({good}, {good}).inserted, 0);
  EXPECT_EQ(transaction.change({good}, {}).deleted, 1);
}

}  // namespace
}  // namespace asterism
