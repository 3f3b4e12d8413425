#include "engine/job/worker.h"

#include <future>
#include <map>

#include "engine/engine.h"
#include "engine/host/index_building.h"
#include "engine/host/resources.h"
#include "engine/host/this_build.h"
#include "engine/job/load_link.h"
#include "engine/job/worker_run.h"
#include "engine/job/worker_stores.h"
#include "frontend/current_error.h"
#include "index/inspection/inspect.h"

namespace asterism::job {
namespace {

/// Its receiver never waits: each request gets a thread.
class Worker {
 public:
  Worker(Transport& transport, const EngineOptions& options) : transport_(transport), options_(options) {}

  void serve() {
    transport_.listen([this](uint32_t from, std::string message) {
      const Envelope envelope = take_envelope(message);
      const std::lock_guard lock(mutex_);
      try {
        receive(from, envelope, std::move(message));
      } catch (...) {
        fail(envelope.request);
      }
    });
    quit_.get_future().wait();
    transport_.close();
  }

 private:
  struct Load {
    Load(Transport& transport, uint64_t request) : link(transport, request) {}
    LoadLink link;
    StopSignal stop;
  };

  void receive(uint32_t from, Envelope envelope, std::string payload) {
    const uint64_t request = envelope.request;
    switch (envelope.kind) {
      case Kind::greet: return answer(request, [] { return to_bytes(Greeting{this_build(), host_name()}); });
      case Kind::welcome: resources_.emplace(options_, from_bytes<uint32_t>(payload)); return;
      case Kind::quit: return quit_.set_value();
      case Kind::open:
      case Kind::change:
      case Kind::probe:
      case Kind::verify:
        return answer(request,
                      [this, envelope, payload = std::move(payload)] { return about_store(envelope, payload); });
      case Kind::close: return stores_.close(request);
      case Kind::load: return start_load(request, from_bytes<Place>(payload));
      case Kind::discard: folders_.erase(request); return;
      case Kind::load_data:
      case Kind::load_receipt:
        if (loads_.contains(request)) loads_[request]->link.deliver(from, envelope.kind, std::move(payload));
        return;
      case Kind::run: return start_run(request, std::move(payload));
      case Kind::run_data:
        // Another worker may start sooner than this one, or go on for longer.
        if (request > last_run_ || runs_.contains(request)) run_for(request)->receive(from, std::move(payload));
        return;
      case Kind::summarize_path:
      case Kind::keep_index: return start_index_step(envelope, from_bytes<IndexRequest>(payload));
      case Kind::drop_index: return stores_.drop_index(request);
      case Kind::stop: return stop(request);
      case Kind::done:
      case Kind::failed: break;
    }
  }

  void forget(uint64_t request) {
    loads_.erase(request);
    runs_.erase(request);
    index_steps_.erase(request);
  }

  /// In a handler, with the mutex held.
  void fail(uint64_t request) {
    const Error error = current_error();
    forget(request);
    post(transport_, 0, {Kind::failed, request}, to_bytes(Failure{error.kind(), error.what(), error.is_shortage()}));
  }

  void answer(uint64_t request, std::function<std::string()> work) {
    pool_.run([this, request, work = std::move(work)] {
      try {
        std::string result = work();
        const std::lock_guard lock(mutex_);
        forget(request);
        post(transport_, 0, {Kind::done, request}, std::move(result));
      } catch (...) {
        const std::lock_guard lock(mutex_);
        fail(request);
      }
    });
  }

  std::string about_store(Envelope envelope, std::string_view payload) {
    ByteReader reader(payload);
    if (envelope.kind == Kind::open) {
      stores_.open(envelope.request, reader.read<OpenRequest>());
    } else if (envelope.kind == Kind::verify) {
      std::ignore = verify_store(reader.read<Place>().folder());
    } else if (const auto version = reader.read<uint64_t>(); envelope.kind == Kind::change) {
      stores_.change(envelope.request, version, reader.read<ChangeSet>());
    } else {
      return to_bytes(stores_.probe(version, reader.read<BaseQuestions>()));
    }
    return {};
  }

  void start_load(uint64_t request, const Place& place) {
    if (place.temporary) folders_.try_emplace(request, place.path);
    const auto load = loads_[request] = std::make_shared<Load>(transport_, request);
    answer(request, [this, folder = place.folder(), load] {
      const BuildOptions options{.read = {.threads = resources_->workforce.threads, .stop = &load->stop},
                                 .memory_limit = resources_->memory.limit()};
      build_store_as_worker(folder, options, load->link);
      return std::string();
    });
  }

  void start_index_step(Envelope envelope, IndexRequest wanted) {
    const std::shared_ptr<const Store> store = stores_.at(wanted.store);
    const auto stop = index_steps_[envelope.request] = std::make_shared<StopSignal>();
    answer(envelope.request, [this, envelope, store, stop, wanted = std::move(wanted)] {
      const IndexBuilding building(*store, wanted.order, stores_.placement(*store), *resources_, *stop);
      if (envelope.kind == Kind::summarize_path) return to_bytes(building.summarize());
      const auto index = std::make_shared<const KeptIndex>(building.build(wanted.summaries));
      stores_.keep_index(envelope.request, index);
      return to_bytes(index->figures);
    });
  }

  std::shared_ptr<WorkerRun> run_for(uint64_t request) {
    std::shared_ptr<WorkerRun>& run = runs_[request];
    if (!run) run = std::make_shared<WorkerRun>(transport_, request);
    return run;
  }

  void start_run(uint64_t request, std::string payload) {
    last_run_ = request;
    ByteReader head(payload);
    const auto version = head.read<uint64_t>();
    const std::shared_ptr<const Store> store = stores_.with_indexes(version, head.read<std::vector<uint64_t>>());
    answer(request, [this, store, run = run_for(request), payload = std::move(payload)] {
      return to_bytes(run->run(from_bytes<RunRequest>(payload), *store, stores_.placement(*store), *resources_));
    });
  }

  void stop(uint64_t request) {
    if (runs_.contains(request)) runs_[request]->stop();
    if (index_steps_.contains(request)) index_steps_[request]->raise();
    if (!loads_.contains(request)) return;
    loads_[request]->stop.raise();
    loads_[request]->link.abandon(0, Error(ErrorKind::cancelled, "the master has left the load"));
  }

  Transport& transport_;
  const EngineOptions& options_;
  std::optional<Resources> resources_;
  std::promise<void> quit_;
  WorkerStores stores_{transport_.size() - 1, transport_.rank()};

  std::mutex mutex_;
  // All by the number of their request.
  std::map<uint64_t, std::shared_ptr<Load>> loads_;
  std::map<uint64_t, TemporaryFolder> folders_;
  std::map<uint64_t, std::shared_ptr<WorkerRun>> runs_;
  std::map<uint64_t, std::shared_ptr<StopSignal>> index_steps_;
  uint64_t last_run_ = 0;
  ThreadPool pool_;  ///< Last, as its jobs use the rest.
};

}  // namespace

void serve_as_worker(Transport& transport, const EngineOptions& options) { Worker(transport, options).serve(); }

}  // namespace asterism::job
