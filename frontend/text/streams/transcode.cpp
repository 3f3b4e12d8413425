#include "frontend/text/streams/transcode.h"

#include <iconv.h>

#include <cstdint>
#include <utility>

#include <fmt/core.h>

#include "frontend/text/utf8.h"

namespace asterism {
namespace {

class TranscodingSource : public ByteSource {
 public:
  TranscodingSource(InputStream input, const std::string& encoding)
      : input_(std::move(input)), encoding_(encoding), converter_(iconv_open("UTF-8", encoding.c_str())) {
    if (converter_ == reinterpret_cast<iconv_t>(-1)) {
      throw input_.error(ErrorKind::bad_input, fmt::format("the encoding {} is not supported", encoding));
    }
  }
  TranscodingSource(const TranscodingSource&) = delete;
  TranscodingSource& operator=(const TranscodingSource&) = delete;
  ~TranscodingSource() override { iconv_close(converter_); }

  size_t read(std::span<char> out) override {
    char* to = out.data();
    size_t room = out.size();
    while (room == out.size()) {
      const std::string_view available = input_.peek(longest_character);
      if (available.empty()) break;
      char* from = const_cast<char*>(available.data());
      size_t left = available.size();
      iconv(converter_, &from, &left, &to, &room);
      if (left == available.size() && room == out.size()) {
        throw input_.error(ErrorKind::bad_input,
                           fmt::format("the text is not valid {} at byte {}", encoding_, converted_ + 1));
      }
      input_.skip(available.size() - left);
      converted_ += available.size() - left;
    }
    return out.size() - room;
  }

 private:
  static constexpr size_t longest_character = 16;

  InputStream input_;
  std::string encoding_;
  iconv_t converter_;
  uint64_t converted_ = 0;
};

/// Without a mark, the zero bytes of a first character in ASCII give the encoding away.
const char* wide_encoding(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (start.size() < 4) return nullptr;
  if (start[0] > 0 && start[1] == 0) return start[2] == 0 && start[3] == 0 ? "UTF-32LE" : "UTF-16LE";
  if (start[0] == 0 && start[1] > 0) return "UTF-16BE";
  return start.starts_with("\0\0\0"sv) && start[3] > 0 ? "UTF-32BE" : nullptr;
}

}  // namespace

InputStream transcoded(InputStream input, const std::string& encoding) {
  std::string name = input.name();
  return {std::move(name), std::make_unique<TranscodingSource>(std::move(input), encoding)};
}

InputStream as_utf8(InputStream input, bool* was_unicode) {
  const char* const encoding = wide_encoding(input.peek(4));
  if (encoding != nullptr) input = transcoded(std::move(input), encoding);
  const size_t mark = utf8::byte_order_mark.size();
  bool marked = false;
  for (; input.peek(mark).starts_with(utf8::byte_order_mark); marked = true) input.skip(mark);
  if (was_unicode != nullptr) *was_unicode = marked || encoding != nullptr;
  return input;
}

}  // namespace asterism
