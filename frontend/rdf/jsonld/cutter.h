#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "frontend/rdf/jsonld/chunk.h"
#include "frontend/rdf/jsonld/large_object.h"
#include "frontend/rdf/jsonld/look_ahead.h"
#include "frontend/rdf/splitter.h"

namespace asterism::jsonld {

/// No size changes what a file means. Tests choose tiny ones.
struct CutSizes {
  size_t chunk = size_t{256} << 10;
  size_t large_object = size_t{1} << 20;  ///< From here on, an object is read by way of its Skeleton.
  size_t hole = size_t{64} << 10;
};

/// Cuts a file of JSON-LD documents into chunks of whole items. It does a Splitter's job, but reads for itself, as it
/// may have to look far ahead. Top-level arrays and the large arrays of large objects are never in memory as a whole.
class Cutter {
 public:
  Cutter(std::shared_ptr<FileState> file, InputStream& input, Reopen reopen, StatementSink& sink, CutSizes sizes = {});

  /// Reads the next chunk into `text`. The cut is for that lane to parse.
  Splitter::Cut next(std::string& text, unsigned lane);
  bool has_ended() const { return has_ended_; }

 private:
  struct OpenArray {
    enum class After : uint8_t { bracket, item, comma };

    std::shared_ptr<const ArrayScope> scope;
    std::optional<uint64_t> end;  ///< Known for a hole.
    After after = After::bracket;
  };

  // Each of these takes one step through the window, or returns false if it cannot.
  bool step();
  bool step_at_top_level();
  bool step_in_array(OpenArray& array);
  bool step_in_object(LargeObject& object);
  bool take_item(const std::shared_ptr<const ArrayScope>& scope, bool is_delimited);

  void read_window(std::string& text, size_t kept, size_t size);
  /// Null unless a line starts here that is surely no JSON, nor the start of some. The window's end if it is too
  /// early to tell.
  const char* end_of_broken_line();
  void add_item(const char* end, std::shared_ptr<const ArrayScope> scope, bool is_delimited);
  /// The item at the input's start is too long for a window. False if it has to be read whole.
  bool open_large_object();
  void note_prefixes(const Json& object);
  bool fail(const char* message);

  std::shared_ptr<FileState> file_;
  InputStream& input_;
  LookAhead look_ahead_;
  StatementSink& sink_;
  CutSizes sizes_;
  JsonParser parser_;
  std::vector<std::variant<OpenArray, LargeObject>> open_;
  uint64_t offset_ = 0;  ///< Of the next chunk.
  bool has_lines_;       ///< Whether the file is known to be JSON Lines.
  bool has_prefixes_ = false;
  bool has_ended_ = false;

  // The window is the text that has been read, of which the chunk takes a start.
  Chunk chunk_;
  const char* at_ = nullptr;
  const char* end_ = nullptr;
  bool is_last_ = false;
};

}  // namespace asterism::jsonld
