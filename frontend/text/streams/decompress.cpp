#include "frontend/text/streams/decompress.h"

#define ZLIB_CONST
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include <fmt/core.h>
#include "frontend/error.h"

// The libraries are called directly, as only they tell a member that has ended from one that is cut short.
namespace asterism {
namespace {

enum class MemberState : uint8_t { open, ended, damaged, too_large };

constexpr int largest_window_log = 31;

/// Runs one step of a library with zlib's fields, and removes what it has read and written.
template <class Stream, class Step>
auto run_codec_step(Stream& stream, std::string_view& in, std::span<char>& out, Step step) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = in.size();
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = out.size();
  const auto status = step(&stream);
  in.remove_prefix(in.size() - stream.avail_in);
  out = out.last(stream.avail_out);
  return status;
}

/// What the decoders of one member of an archive share.
struct ArchiveMember {
  ArchiveMember() = default;
  ArchiveMember(const ArchiveMember&) = delete;
  ArchiveMember& operator=(const ArchiveMember&) = delete;

  static void require_started(bool started) {
    if (!started) throw Error::shortage("there is not enough memory to decompress");
  }
};

struct GzipMember : ArchiveMember {
  static constexpr std::string_view name = "gzip";
  GzipMember() { require_started(inflateInit2(&stream, 16 + MAX_WBITS) == Z_OK); }
  ~GzipMember() { inflateEnd(&stream); }

  MemberState decode(std::string_view& in, std::span<char>& out) {
    switch (run_codec_step(stream, in, out, [](z_stream* s) { return inflate(s, Z_NO_FLUSH); })) {
      case Z_OK:
      case Z_BUF_ERROR: return MemberState::open;
      case Z_STREAM_END: return MemberState::ended;
      case Z_MEM_ERROR: return MemberState::too_large;
      default: return MemberState::damaged;
    }
  }

  z_stream stream{};
};

struct Bzip2Member : ArchiveMember {
  static constexpr std::string_view name = "bzip2";
  Bzip2Member() { require_started(BZ2_bzDecompressInit(&stream, 0, 0) == BZ_OK); }
  ~Bzip2Member() { BZ2_bzDecompressEnd(&stream); }

  MemberState decode(std::string_view& in, std::span<char>& out) {
    switch (run_codec_step(stream, in, out, BZ2_bzDecompress)) {
      case BZ_OK: return MemberState::open;
      case BZ_STREAM_END: return MemberState::ended;
      case BZ_MEM_ERROR: return MemberState::too_large;
      default: return MemberState::damaged;
    }
  }

  bz_stream stream{};
};

struct XzMember : ArchiveMember {
  static constexpr std::string_view name = "xz";
  XzMember() { require_started(lzma_stream_decoder(&stream, uint64_t{1} << largest_window_log, 0) == LZMA_OK); }
  ~XzMember() { lzma_end(&stream); }

  MemberState decode(std::string_view& in, std::span<char>& out) {
    switch (run_codec_step(stream, in, out, [](lzma_stream* s) { return lzma_code(s, LZMA_RUN); })) {
      case LZMA_OK:
      case LZMA_BUF_ERROR: return MemberState::open;
      case LZMA_STREAM_END: return MemberState::ended;
      case LZMA_MEM_ERROR:
      case LZMA_MEMLIMIT_ERROR: return MemberState::too_large;
      default: return MemberState::damaged;
    }
  }

  lzma_stream stream{};
};

struct ZstdMember : ArchiveMember {
  static constexpr std::string_view name = "zstd";
  ZstdMember() {
    require_started(stream != nullptr);
    ZSTD_DCtx_setParameter(stream, ZSTD_d_windowLogMax, largest_window_log);
  }
  ~ZstdMember() { ZSTD_freeDCtx(stream); }

  MemberState decode(std::string_view& in, std::span<char>& out) {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const size_t status = ZSTD_decompressStream(stream, &to, &from);
    in.remove_prefix(from.pos);
    out = out.subspan(to.pos);
    switch (ZSTD_getErrorCode(status)) {
      case ZSTD_error_no_error: return status == 0 ? MemberState::ended : MemberState::open;
      case ZSTD_error_memory_allocation:
      case ZSTD_error_frameParameter_windowTooLarge: return MemberState::too_large;
      default: return MemberState::damaged;
    }
  }

  ZSTD_DCtx* stream = ZSTD_createDCtx();
};

template <class Member>
class ArchiveSource : public ByteSource {
 public:
  explicit ArchiveSource(InputStream input) : input_(std::move(input)) {}

  size_t read(std::span<char> out) override {
    std::span<char> room = out;
    while (room.size() == out.size() && (member_ || start_member())) {
      const std::string_view available = input_.peek(1);
      std::string_view rest = available;
      const MemberState state = member_->decode(rest, room);
      input_.skip(available.size() - rest.size());
      if (state == MemberState::damaged) fail(ErrorKind::bad_input, "is damaged");
      if (state == MemberState::too_large) fail(ErrorKind::limit, "needs too much memory to decompress");
      if (state == MemberState::ended) {
        member_.reset();
      } else if (available.empty() && room.size() == out.size()) {
        fail(ErrorKind::bad_input, "is truncated; its download or copy may not have finished");
      }
    }
    return out.size() - room.size();
  }

 private:
  /// Zero bytes may pad a member. False at the end.
  bool start_member() {
    for (std::string_view next = input_.peek(1); !next.empty(); next = input_.peek(1)) {
      const size_t padding = std::min(next.find_first_not_of('\0'), next.size());
      input_.skip(padding);
      if (padding < next.size()) {
        member_.emplace();
        return true;
      }
    }
    return false;
  }

  [[noreturn]] void fail(ErrorKind kind, std::string_view what) const {
    throw input_.error(kind, fmt::format("the {} archive {}", Member::name, what));
  }

  InputStream input_;
  std::optional<Member> member_;
};

template <class Member>
InputStream open_archive(InputStream input) {
  std::string name = input.name();
  return {std::move(name), std::make_unique<ArchiveSource<Member>>(std::move(input))};
}

bool starts_like_bzip2(std::string_view start) {
  // After the level comes the signature of a block, or of the end.
  return start.starts_with("BZh") && start.size() >= 7 &&
         (start.substr(4, 3) == "1AY" || start.substr(4, 3) == "\x17rE");
}

bool starts_like_zstd(std::string_view start) {
  const bool skippable_frame = start.size() >= 4 && (start[0] & 0xF0) == 0x50 && start.substr(1, 3) == "*M\x18";
  return skippable_frame || start.starts_with("\x28\xB5\x2F\xFD");
}

}  // namespace

InputStream decompressed(InputStream input) {
  const std::string_view start = input.peek(8);
  if (start.starts_with("\x1F\x8B")) return open_archive<GzipMember>(std::move(input));
  if (starts_like_bzip2(start)) return open_archive<Bzip2Member>(std::move(input));
  if (start.starts_with("\xFD\x37zXZ")) return open_archive<XzMember>(std::move(input));
  if (starts_like_zstd(start)) return open_archive<ZstdMember>(std::move(input));
  return input;
}

}  // namespace asterism
