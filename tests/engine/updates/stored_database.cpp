#include "tests/engine/updates/stored_database.h"

#include "index/load/load.h"

namespace asterism {

StoredDatabase::StoredDatabase(std::string_view trig, const Deployment& deployment, OpenOptions options)
    : deployment_(deployment), options_(std::move(options)), engine_(start_engine(deployment, workers_)) {
  load(trig);
  reopen();
}

void StoredDatabase::load(std::string_view trig) const {
  const std::vector<RdfSource> files{{folder_.write("data.trig", std::string(test_prologue).append(trig))}};
  build_store(path(), [&](StatementSink& sink) { return read_rdf(files, {}, sink); },
              {.shards = deployment_.shards,
               .partitioner = deployment_.partitioner,
               .replication = deployment_.replication,
               .replace = true,
               .durable = false,
               .id_width = deployment_.wide_ids ? std::optional(IdWidth::wide) : std::nullopt,
               .index_paths = deployment_.index_paths});
}

void StoredDatabase::reopen() {
  close();
  database_ = engine_->open(path(), options_);
}

}  // namespace asterism
