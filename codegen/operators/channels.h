#pragma once

#include <functional>
#include <span>
#include <vector>

#include "codegen/operators/translate.h"

// Where one pipeline ends and the next begins.
namespace asterism::codegen {

/// Emits the end of a pipeline, for one row.
using Sink = std::function<void(PipelineBuilder&, const Row&)>;

/// Whether several pipelines bring the node's rows.
bool is_union(const Plan& plan);

/// Generates the pipelines that bring the node's rows to a channel: one, or one for each branch of a union.
void feed(ProgramBuilder& program, const Plan& plan, const Demand& demand, ChannelIndex channel, const Sink& sink);

/// A channel and the rows that go into it.
class Inlet {
 public:
  /// If the node is an Exchange and `may_ship` is set, the channel takes its place and its route.
  Inlet(const Step& step, const Plan& rows, Collection collection, bool may_ship = true);
  /// For rows that come from the step's input.
  Inlet(const Step& step, Route route, Collection collection);
  Inlet(const Step& step, op::Exchange exchange, Collection collection);

  ChannelIndex index() const { return index_; }
  Channel& channel() const { return step_.program().channel(index_); }
  const Plan& rows() const { return *rows_; }
  bool is_local() const { return std::holds_alternative<route::Local>(channel().route); }

  /// Appends a row, by way of the sink's pipeline.
  using Write = std::function<void(const std::vector<Reg>& words)>;
  /// The code may write any number of rows for each that it gets.
  void feed_words(const Demand& demand, uint32_t width,
                  const std::function<void(PipelineBuilder&, const Row&, const Write&)>& code) const;
  struct ExtraWord {
    Extra name{};
    std::optional<Slot> value;  ///< Without one it is 0, for the channel to fill in.
  };
  /// Writes each row's demanded variables, its weight, and then the extras.
  Layout feed_rows(Demand demand, const std::vector<ExtraWord>& extras = {}) const;

  /// Notes which of the words from `first` on may hold computed terms.
  void mark_computed(const std::vector<Variable>& variables, uint32_t first) const;

 private:
  void open(Route route, Collection collection, const Plan& shipper);
  void open(op::Exchange exchange, Collection collection, const Plan& shipper);

  const Step& step_;
  const Plan* rows_;
  const Plan* exchange_ = nullptr;
  std::optional<Variable> owner_;
  ChannelIndex index_ = 0;
};

/// Makes the pipeline's source a loop over rows of that layout. `words` is the address of the row.
void read_rows(const Step& step, const Layout& layout, const std::function<void(const Row&, Reg words)>& visit);
/// The same for the layout's channel, with the step's consumer.
void read_channel(const Step& step, const Layout& layout);

void send_result(ProgramBuilder& program, const Plan& root, const std::vector<Variable>& columns);

}  // namespace asterism::codegen
