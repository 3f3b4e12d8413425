#include "python/native/store/session.h"

#include "python/native/work/held.h"

namespace asterism::python {

Session::Session(const Opening& opening, Warn warn) : warn_(warn) {
  perform([&](const StopSignal& /*stop*/) {
    const EngineOptions& own = opening.engine;
    const bool has_own_engine = own.threads || own.memory_limit || own.spill_folder || own.spill_limit;
    store_ = std::make_shared<OpenStore>(has_own_engine ? Engine(own) : shared_engine(), opening.folder,
                                         opening.creates, OpenOptions{.on_notice = warning_taker()});
  });
}

std::function<void(std::string_view)> Session::warning_taker() const {
  return [mailbox = mailbox_](std::string_view warning) { mailbox->warn(warning); };
}

void Session::pass_on_warnings() {
  if (scope_->is_inherited()) return;
  for (const std::string& warning : mailbox_->take_warnings()) warn_(warning);
}

void Session::perform(const Work& work, const std::function<void()>& meanwhile) {
  check();
  without_gil([&] {
    Job job(scope_);
    job.start([&] { work(job.stop()); });
    job.finish(meanwhile);
  });
  pass_on_warnings();
}

std::shared_ptr<Result> Session::start(std::shared_ptr<const Scope> scope, BatchQueue::Query query) {
  scope->check();
  std::shared_ptr<Result> result;
  without_gil([&] { result = make_held<Result>(std::move(scope), std::move(query)); });
  pass_on_warnings();
  return result;
}

void Session::close() {
  if (scope_->is_inherited()) return;
  without_gil([&] {
    scope_->end("the store is closed");
    Job closing(std::make_shared<Scope>());
    closing.start([&] {
      const std::lock_guard lock(ending_mutex_);
      store_->close();
    });
    try {
      closing.finish();
    } catch (const std::exception&) {
      store_->cancel_compaction();
      throw;
    }
  });
  pass_on_warnings();
}

std::shared_ptr<Result> Session::query(std::string text, QueryOptions options, bool in_transaction) {
  if (in_transaction && !transaction_scope_) throw Error(ErrorKind::usage, "the transaction has ended");
  options.on_warning = warning_taker();
  return start(in_transaction ? transaction_scope_ : scope_,
               [store = store_, text = std::move(text), options = std::move(options), in_transaction](
                   ResultSink& sink, const StopSignal& stop) mutable {
                 options.stop = &stop;
                 if (in_transaction) {
                   store->transaction.value().query(text, sink, options);
                 } else {
                   store->database().query(text, sink, options);
                 }
               });
}

Session::Prepared Session::prepare(std::string text, QueryOptions options) {
  options.on_warning = warning_taker();
  return std::make_shared<OpenStore::Prepared>(OpenStore::Prepared{std::move(text), std::move(options), {}});
}

std::vector<std::string> Session::variables(const Prepared& prepared) {
  std::vector<std::string> names;
  perform([&](const StopSignal& /*stop*/) { names = store_->parsed(prepared).variables(); });
  return names;
}

std::shared_ptr<Result> Session::run(const Prepared& prepared, Parameters parameters) {
  return start(
      scope_, [store = store_, prepared, parameters = std::move(parameters)](ResultSink& sink, const StopSignal& stop) {
        store->parsed(prepared).query(parameters, sink, &stop);
      });
}

std::string Session::explain(const std::string& text, const ExplainOptions& what, QueryOptions options) {
  std::string explanation;
  options.on_warning = warning_taker();
  perform([&](const StopSignal& stop) {
    options.stop = &stop;
    explanation = store_->database().explain(text, what, options);
  });
  return explanation;
}

uint64_t Session::size() {
  uint64_t triples = 0;
  perform([&](const StopSignal& /*stop*/) { triples = store_->database().triple_count(); });
  return triples;
}

std::vector<std::pair<std::string, std::string>> Session::prefixes() {
  std::vector<std::pair<std::string, std::string>> declared;
  perform([&](const StopSignal& /*stop*/) { declared = store_->database().prefixes(); });
  return declared;
}

bool Session::refresh() {
  bool has_changed = false;
  perform([&](const StopSignal& /*stop*/) { has_changed = store_->database().refresh(); });
  return has_changed;
}

UpdateReport Session::update(const std::string& text, UpdateOptions options) {
  UpdateReport report;
  options.query.on_warning = warning_taker();
  perform([&](const StopSignal& stop) {
    options.query.stop = &stop;
    store_->has_written = true;
    report =
        store_->transaction ? store_->transaction->update(text, options) : store_->database().update(text, options);
  });
  return report;
}

UpdateReport Session::change(const std::vector<Statement>& deleted, const std::vector<Statement>& inserted) {
  UpdateReport report;
  perform([&](const StopSignal& stop) {
    store_->has_written = true;
    if (store_->transaction) {
      report = store_->transaction->change(deleted, inserted);
      return;
    }
    Transaction own = store_->database().begin(&stop);
    report = own.change(deleted, inserted);
    stop.check();
    own.commit();
  });
  return report;
}

UpdateReport Session::load(const std::vector<RdfSource>& sources, LoadOptions options, const ShowProgress& show) {
  UpdateReport report;
  Mailbox progress;
  options.on_warning = [&](const Error& warning) { mailbox_->warn(warning.describe()); };
  options.on_progress = [&](uint64_t bytes_read, uint64_t total) { progress.note_reading(bytes_read, total); };
  options.on_step = [&](std::string_view step) { progress.note_step(step); };
  perform(
      [&](const StopSignal& stop) {
        options.stop = &stop;
        report = store_->load(sources, options);
      },
      [&] { with_gil([&] { show(progress.progress()); }); });
  return report;
}

void Session::compact(const std::vector<std::string>& index_paths) {
  perform([&](const StopSignal& stop) { store_->database().compact({index_paths, &stop}); });
}

void Session::begin() {
  check();
  transaction_scope_ = std::make_shared<Scope>(scope_);
  perform([&](const StopSignal& stop) { store_->transaction = store_->database().begin(&stop); });
}

void Session::commit() {
  // Its results stay readable, as what they show is now the store's.
  perform([&](const StopSignal& /*stop*/) { std::exchange(store_->transaction, std::nullopt).value().commit(); });
  transaction_scope_ = nullptr;
}

void Session::roll_back() {
  const std::shared_ptr<Scope> ending = std::exchange(transaction_scope_, nullptr);
  if (!ending || ending->is_inherited()) return;
  without_gil([&] {
    ending->end("the transaction was rolled back");
    const std::lock_guard lock(ending_mutex_);
    store_->transaction.reset();
  });
}

}  // namespace asterism::python
