#include "engine/database_state.h"
#include "engine/public_call.h"
#include "engine/query/answering.h"
#include "engine/update/request.h"
#include "engine/update/statement_changes.h"

namespace asterism {

struct Transaction::State {
  State(std::shared_ptr<Database::State> owner, const StopSignal* stop)
      : database(std::move(owner)),
        turn(database->compactor.turn_to_write(stop)),
        version(database->history.current()) {}

  /// Only a request that has come to its end gets here.
  UpdateReport take(Draft draft, size_t listed_changes) {
    ChangeSet changes = combine(draft.steps);
    UpdateReport report = describe_changes(changes, draft.version->snapshot(), listed_changes);
    requests.push_back(std::move(changes));
    version = std::move(draft.version);
    return report;
  }

  void commit() {
    database->relabeller.commit(turn, version, combine(requests));
    database->compactor.start_if_due(turn);
  }

  std::shared_ptr<Database::State> database;
  History::Turn turn;
  Version::Pointer version;
  std::vector<ChangeSet> requests;
};

Transaction::Transaction(std::unique_ptr<State> state) : state_(std::move(state)) {}
Transaction::Transaction(Transaction&& other) noexcept = default;
Transaction& Transaction::operator=(Transaction&& other) noexcept = default;
Transaction::~Transaction() = default;

Transaction::State& Transaction::open_state() const {
  if (!state_) throw Error(ErrorKind::usage, "the transaction has ended");
  return *state_;
}

UpdateReport Transaction::update(std::string_view text, const UpdateOptions& options) {
  return public_call([&] {
    State& state = open_state();
    Watchdog::Watch watch(state.version->engine().watchdog, options.query.stop, options.query.timeout_seconds);
    return state.take(UpdateRequest(text, options).run(state.version, watch), options.listed_changes);
  });
}

UpdateReport Transaction::append(const std::vector<RdfSource>& sources, const LoadOptions& options) {
  return public_call([&] {
    State& state = open_state();
    Draft draft{state.version};
    const ReadSummary read = append_files(draft, sources, options);
    UpdateReport report = state.take(std::move(draft), 0);
    report.skipped = read.skipped;
    return report;
  });
}

UpdateReport Transaction::change(const std::vector<Statement>& deleted, const std::vector<Statement>& inserted) {
  return public_call([&] {
    State& state = open_state();
    Draft draft{state.version};
    change_statements(draft, deleted, inserted);
    return state.take(std::move(draft), 0);
  });
}

QueryReport Transaction::query(std::string_view text, ResultSink& sink, const QueryOptions& options) const {
  return public_call([&] {
    const Version::Pointer version = open_state().version;
    return answer_text(*version, text, sink, options);
  });
}

void Transaction::commit() {
  public_call([&] {
    open_state();
    std::exchange(state_, nullptr)->commit();
  });
}

void Transaction::roll_back() { state_.reset(); }

Transaction Database::begin(const StopSignal* stop) const {
  return public_call([&] { return Transaction(std::make_unique<Transaction::State>(state_, stop)); });
}

UpdateReport Database::update(std::string_view text, const UpdateOptions& options) const {
  return public_call([&] {
    Watchdog::Watch watch(state_->history.engine()->watchdog, options.query.stop, options.query.timeout_seconds);
    // A mistake in the text neither waits for other writers nor upgrades the store.
    const UpdateRequest request(text, options);
    Transaction::State transaction(state_, &watch.stop());
    UpdateReport report = transaction.take(request.run(transaction.version, watch), options.listed_changes);
    transaction.commit();
    return report;
  });
}

}  // namespace asterism
