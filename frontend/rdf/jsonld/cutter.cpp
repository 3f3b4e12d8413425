#include "frontend/rdf/jsonld/cutter.h"

#include <algorithm>
#include <utility>

#include "frontend/overloaded.h"
#include "frontend/rdf/jsonld/json/bracket_scanner.h"
#include "frontend/rdf/jsonld/prefixes.h"
#include "frontend/rdf/rdf_format.h"
#include "frontend/rdf/read_limits.h"
#include "frontend/text/utf8.h"

namespace asterism::jsonld {
namespace {

const char* find_line_end(const char* at, const char* end) {
  return find_byte(at, end, [](auto c) { return (c == '\n') | (c == '\r'); });
}

}  // namespace

Cutter::Cutter(std::shared_ptr<FileState> file, InputStream& input, Reopen reopen, StatementSink& sink, CutSizes sizes)
    : file_(std::move(file)),
      input_(input),
      look_ahead_(input, std::move(reopen), file_->options.stop),
      sink_(sink),
      sizes_(sizes),
      has_lines_(is_named_as_json_lines(file_->document->name)) {}

Splitter::Cut Cutter::next(std::string& text, unsigned lane) {
  chunk_ = {.file = file_, .lane = lane, .offset = offset_};
  bool has_looked_ahead = false;
  for (size_t kept = 0, size = sizes_.chunk;;) {
    read_window(text, kept, size);
    while (step()) {
    }
    if (at_ != text.data() || is_last_ || chunk_.fault) break;
    if (size >= sizes_.large_object && *at_ == '{' && !std::exchange(has_looked_ahead, true)) {
      input_.put_back(text);
      if (open_large_object()) size = sizes_.chunk;
      kept = 0;
    } else if (size >= rdf_limits::statement_bytes) {
      chunk_.fault = item_too_long(at_);
      break;
    } else {
      kept = std::exchange(size, 2 * size);
    }
  }
  // A fault gets the rest of the window, from which its line is quoted.
  const size_t size = chunk_.fault ? text.size() : at_ - text.data();
  has_ended_ = is_last_ || chunk_.fault;
  if (!has_ended_) input_.put_back(std::string_view(text).substr(size));
  offset_ += size;
  return {size, [chunk = std::move(chunk_)](ChunkOutput& output) { chunk.parse(output); }};
}

void Cutter::read_window(std::string& text, size_t kept, size_t size) {
  if (file_->options.stop != nullptr) file_->options.stop->check();
  is_last_ = !input_.fill(text, kept, size);
  chunk_.start = at_ = text.data();
  end_ = at_ + text.size();
  if (is_last_) return;
  // Lines and columns are counted in each chunk, so none may end inside a CRLF or a character.
  const char* last = end_ - 1;
  while (last != at_ && end_ - last < 4 && utf8::is_continuation(*last)) --last;
  if (*last == '\r' || static_cast<unsigned char>(*last) >= 0x80) end_ = last;
}

bool Cutter::fail(const char* message) {
  chunk_.fault.emplace(at_, message);
  return false;
}

bool Cutter::step() {
  if (LargeObject* const object = open_.empty() ? nullptr : std::get_if<LargeObject>(&open_.back())) {
    return step_in_object(*object);
  }
  at_ = std::find_if_not(at_, end_, ascii::is_space);
  if (open_.empty()) return at_ != end_ && step_at_top_level();
  if (at_ == end_) return is_last_ && fail("invalid JSON: it ends before its array is closed");
  return step_in_array(std::get<OpenArray>(open_.back()));
}

bool Cutter::step_at_top_level() {
  if (std::string_view(at_, end_).starts_with(utf8::byte_order_mark)) {
    at_ += utf8::byte_order_mark.size();  // Where files were concatenated.
    return true;
  }
  if (has_lines_ && file_->options.skip_invalid) {
    if (const char* const end = end_of_broken_line()) {
      if (end == end_ && !is_last_) return false;
      add_item(end, file_->top_level, true);
      return true;
    }
  }
  if (*at_ == '[') {
    ++at_;
    open_.emplace_back(OpenArray{.scope = file_->top_level_array});
    return true;
  }
  const char* const start = at_;
  if (!take_item(file_->top_level, false)) return false;
  has_lines_ = has_lines_ || find_line_end(start, at_) == at_;
  return true;
}

const char* Cutter::end_of_broken_line() {
  const char* const line_end = find_line_end(at_, end_);
  if (!is_opening_bracket(*at_)) return line_end;
  // A lone bracket starts a document of many lines, of which no line has a meaning by itself.
  if (line_end - at_ == 1 && line_end != end_) return nullptr;
  try {
    parser_.parse({at_, end_});
  } catch (const SyntaxFault& fault) {
    // A long start without a fault is taken for a document.
    constexpr ptrdiff_t long_start = 64 << 10;
    if (fault.place == end_ && !is_last_) return end_ - at_ < long_start ? end_ : nullptr;
    if (fault.kind == ErrorKind::bad_input && end_of_value(at_, fault.place) == nullptr) return line_end;
  }
  return nullptr;
}

bool Cutter::step_in_array(OpenArray& array) {
  using enum OpenArray::After;
  if (*at_ == ']') {
    if (array.after == comma) return fail("invalid JSON: it allows no comma before a closing bracket");
    if (array.end && *array.end != chunk_.offset_of(at_)) throw changed_while_read(input_);
    ++at_;
    open_.pop_back();
  } else if (array.after == item) {
    if (*at_ != ',') return fail("invalid JSON: expected ',' or ']'");
    ++at_;
    array.after = comma;
  } else {
    if (*at_ == '}' || *at_ == ',') return fail("invalid JSON: expected a value");
    if (!take_item(array.scope, array.scope != nullptr)) return false;
    array.after = item;
  }
  return true;
}

bool Cutter::take_item(const std::shared_ptr<const ArrayScope>& scope, bool is_delimited) {
  const char* const end = end_of_value(at_, end_);
  if (end == nullptr && !is_last_) return false;
  const bool is_cut_off = end == nullptr || end[-1] == '\n';
  add_item(end != nullptr ? end : end_, scope, is_delimited && !is_cut_off);
  // Nothing after such an item can be trusted. Parsing the item gives a more exact fault before this one.
  return !is_cut_off || fail("invalid JSON: a value is cut off");
}

void Cutter::add_item(const char* end, std::shared_ptr<const ArrayScope> scope, bool is_delimited) {
  const std::string_view text(std::exchange(at_, end), end);
  chunk_.steps.emplace_back(Chunk::Item{.text = text, .scope = std::move(scope), .is_delimited = is_delimited});
  if (has_prefixes_) return;
  try {
    note_prefixes(parser_.parse(text));
  } catch (const SyntaxFault&) {
    has_prefixes_ = true;  // Parsing the chunk reports the fault.
  }
}

/// Only the file's first item gives prefixes, as this costs a second parse that no other thread can share.
void Cutter::note_prefixes(const Json& object) {
  if (!std::exchange(has_prefixes_, true)) pass_prefixes(object, *file_, chunk_.lane, sink_);
}

bool Cutter::open_large_object() {
  const size_t level = open_.size() / 2;
  if (level >= LookAhead::levels) return false;
  OpenArray* const array = open_.empty() ? nullptr : &std::get<OpenArray>(open_.back());
  std::optional<LargeObject> object = expand_skeleton(
      look_ahead_.fetch(offset_, level, sizes_.hole), (array != nullptr ? array->scope : file_->top_level).get(),
      *file_, chunk_.lane, [this](const Json& json) { note_prefixes(json); });
  if (!object) return false;
  if (array != nullptr) array->after = OpenArray::After::item;
  chunk_.steps.emplace_back(object->findings);
  open_.emplace_back(std::move(*object));
  return true;
}

bool Cutter::step_in_object(LargeObject& object) {
  const uint64_t distance = object.events.begin()->first - chunk_.offset_of(at_);
  if (const auto rest = static_cast<uint64_t>(end_ - at_); distance > rest || (distance == rest && !is_last_)) {
    if (is_last_) throw changed_while_read(input_);
    at_ = end_;
    return false;
  }
  at_ += distance;
  LargeObject::Event event = std::move(object.events.extract(object.events.begin()).mapped());
  std::visit(Overloaded{[&](Remark& remark) {
                          remark.place = at_;
                          chunk_.steps.emplace_back(std::move(remark));
                        },
                        [&](SyntaxFault& fault) { chunk_.fault.emplace(at_, fault.what(), fault.kind); },
                        [&](LargeObject::Hole& hole) {
                          if (at_ == end_ || *at_ != '[') throw changed_while_read(input_);
                          ++at_;
                          open_.emplace_back(OpenArray{.scope = std::move(hole.scope), .end = hole.end});
                        },
                        [&](LargeObject::End&) { open_.pop_back(); }},
             event);
  return !chunk_.fault;
}

}  // namespace asterism::jsonld
