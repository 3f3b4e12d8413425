#include "frontend/text/decode_text.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "frontend/error.h"

namespace asterism {
namespace {

using namespace std::string_literals;

TEST(DecodeText, MarksAreDroppedAndWideEncodingsConverted) {
  EXPECT_EQ(decode_text("", "q"), "");
  EXPECT_EQ(decode_text("\xEF\xBB\xBFx é\r\n", "q"), "x é\r\n");
  EXPECT_EQ(decode_text("\xFF\xFEx\0\x3D\xD8\x00\xDE"s, "q"), "x😀");
  EXPECT_EQ(decode_text("\0x\0\xE9"s, "q"), "xé");
  EXPECT_EQ(decode_text("\xFF\xFE\0\0x\0\0\0"s, "q"), "x");
  EXPECT_EQ(decode_text(std::string(5000, 'x'), "q"), std::string(5000, 'x'));
}

TEST(DecodeText, Latin1IsRefusedWithItsPlace) {
  try {
    decode_text("ASK\r\n{ é caf\xE9 }", "q.rq");
    FAIL();
  } catch (const Error& error) {
    EXPECT_THAT(error.describe(), testing::AllOf(testing::StartsWith("q.rq:2:8: "), testing::HasSubstr("Latin-1")));
  }
}

TEST(DecodeText, MalformedSequencesAreRefused) {
  for (const std::string& bytes :
       {"\xC0\x80"s, "\xED\xA0\x80"s, "\xF4\x90\x80\x80"s, "\xE2\x82"s, "\xFF\xFEx\0y"s, "\xFF\xFE\x3D\xD8x\0"s}) {
    EXPECT_THROW(decode_text(bytes, "q"), Error);
  }
}

}  // namespace
}  // namespace asterism
