#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/results/result_format.h"
#include "frontend/results/result_sink.h"

// A result's rows can become text on other ranks than the one that writes it.
namespace asterism {

/// All that it takes to encode rows as one writer would.
struct RowEncoding {
  struct Prefix {
    std::string name;
    std::string iri;
  };

  ResultFormat format{};
  std::vector<std::string> columns;
  std::vector<Prefix> prefixes;
};

/// Safe to use from many threads.
class RowEncoder {
 public:
  virtual ~RowEncoder() = default;
  /// Passes on the block's text in pieces of whole rows.
  virtual void encode(const RowBlock& block, const std::function<void(std::string_view piece)>& take) = 0;
};

std::unique_ptr<RowEncoder> make_row_encoder(const RowEncoding& encoding);

/// A sink that may also take rows as the pieces of a RowEncoder.
class EncodedRowSink : public ResultSink {
 public:
  /// After `begin`. Nothing if it needs the cells.
  virtual std::optional<RowEncoding> encoding() const = 0;
  /// Is called as `add` is.
  virtual void add_encoded(std::string_view piece, uint64_t rows) = 0;
};

/// Passes all rows on to a sink that its `begin` has chosen.
class ForwardingSink : public EncodedRowSink {
 public:
  void add(const RowBlock& block) override { target().add(block); }
  void end() override { target().end(); }
  bool keeps_cells() const override { return target().keeps_cells(); }

  std::optional<RowEncoding> encoding() const override {
    const auto* encoded = dynamic_cast<const EncodedRowSink*>(&target());
    return encoded != nullptr ? encoded->encoding() : std::nullopt;
  }
  void add_encoded(std::string_view piece, uint64_t rows) override {
    dynamic_cast<EncodedRowSink&>(target()).add_encoded(piece, rows);
  }

 private:
  virtual ResultSink& target() const = 0;
};

}  // namespace asterism
