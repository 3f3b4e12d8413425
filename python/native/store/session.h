#pragma once

#include "python/native/results/result.h"
#include "python/native/store/mailbox.h"
#include "python/native/store/open_store.h"

namespace asterism::python {

/// A store's calls as jobs that Ctrl-C and `close` can end. All are called with the GIL, and wait without it. While a
/// transaction is open, every change is part of it.
class Session {
 public:
  struct Opening {
    std::optional<std::filesystem::path> folder;
    bool creates = true;
    EngineOptions engine;
  };
  using Prepared = std::shared_ptr<OpenStore::Prepared>;
  /// Both are called with the GIL.
  using Warn = void (*)(const std::string& warning);
  using ShowProgress = std::function<void(const LoadProgress&)>;

  Session(const Opening& opening, Warn warn);

  void check() const { scope_->check(); }
  void close();

  std::shared_ptr<Result> query(std::string text, QueryOptions options, bool in_transaction);
  Prepared prepare(std::string text, QueryOptions options);
  std::vector<std::string> variables(const Prepared& prepared);
  std::shared_ptr<Result> run(const Prepared& prepared, Parameters parameters);
  std::string explain(const std::string& text, const ExplainOptions& what, QueryOptions options);
  uint64_t size();
  std::vector<std::pair<std::string, std::string>> prefixes();
  bool refresh();

  UpdateReport update(const std::string& text, UpdateOptions options);
  UpdateReport change(const std::vector<Statement>& deleted, const std::vector<Statement>& inserted);
  UpdateReport load(const std::vector<RdfSource>& sources, LoadOptions options, const ShowProgress& show);
  void compact(const std::vector<std::string>& index_paths);
  void begin();
  void commit();
  /// Does nothing if no transaction is open.
  void roll_back();

  void pass_on_warnings();

 private:
  using Work = std::function<void(const StopSignal& stop)>;

  void perform(const Work& work, const std::function<void()>& meanwhile = {});
  std::shared_ptr<Result> start(std::shared_ptr<const Scope> scope, BatchQueue::Query query);
  std::function<void(std::string_view)> warning_taker() const;

  std::shared_ptr<Scope> scope_ = std::make_shared<Scope>();
  std::shared_ptr<Scope> transaction_scope_;  ///< The GIL guards it.
  std::shared_ptr<Mailbox> mailbox_ = std::make_shared<Mailbox>();
  std::shared_ptr<OpenStore> store_;  ///< Results that are still running share it.
  Warn warn_;
  std::mutex ending_mutex_;  ///< `close` and `roll_back` both end the transaction, outside the store's scope.
};

}  // namespace asterism::python
