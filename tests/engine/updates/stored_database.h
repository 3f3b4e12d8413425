#pragma once

#include "tests/engine/test_database.h"
#include "tests/support/scratch_folder.h"

namespace asterism {

/// A store on disk with some TriG, and a database on it. The data and all texts get the prologue.
class StoredDatabase {
 public:
  explicit StoredDatabase(std::string_view trig, const Deployment& deployment = {}, OpenOptions options = {});

  const Engine& engine() const { return *engine_; }
  std::filesystem::path path() const { return folder_.path() / "store"; }
  const Database& operator*() const { return *database_; }
  const Database* operator->() const { return &*database_; }
  void close() { database_.reset(); }
  void reopen();
  /// As `load --replace`.
  void load(std::string_view trig) const;

  UpdateReport update(std::string_view text) const {
    return database_->update(std::string(test_prologue).append(text));
  }

 private:
  ScratchFolder folder_;
  Deployment deployment_;
  OpenOptions options_;
  std::vector<std::jthread> workers_;
  std::optional<Engine> engine_;
  std::optional<Database> database_;
};

/// The lexical forms of the answer's cells, with a space between. The reader is a Database or a Transaction.
template <class Reader>
std::string cells_of(const Reader& reader, std::string_view query) {
  reference::AnswerSink sink;
  reader.query(std::string(test_prologue).append(query), sink);
  std::string text;
  for (const TermRow& row : sink.answer().rows) {
    for (const std::optional<Term>& cell : row) text.append(text.empty() ? "" : " ").append(cell ? cell->text : "-");
  }
  return text;
}

}  // namespace asterism
