#include "python/native/arrow/stream.h"

#include <cerrno>

#include "python/native/arrow/arrays.h"
#include "python/native/work/gil.h"

namespace asterism::python {
namespace {

constexpr const char* capsule_name = "arrow_array_stream";

/// The reader's library will raise an error of its own. Python raises this one as soon as it runs again.
void raise_later(const pybind11::error_already_set& error) {
  auto* const pending = new pybind11::error_already_set(error);
  const auto raise = [](void* kept) {
    std::unique_ptr<pybind11::error_already_set>(static_cast<pybind11::error_already_set*>(kept))->restore();
    return -1;
  };
  if (Py_AddPendingCall(raise, pending) != 0) delete pending;
}

/// Its reader may call it on any thread, with or without the GIL.
struct ExportedStream {
  ExportedStream(const ExportedStream&) = delete;
  ExportedStream& operator=(const ExportedStream&) = delete;
  ExportedStream(std::shared_ptr<Result> source, bool is_exact)
      : result(std::move(source)), reader(result->new_reader()), layout{result->header().columns, {}, is_exact} {
    layout.types = is_exact ? std::vector<ColumnType>(layout.names.size()) : result->column_types();
  }
  ~ExportedStream() { result->abandon(reader); }

  static ExportedStream& of(ArrowArrayStream* stream) { return *static_cast<ExportedStream*>(stream->private_data); }

  int status_of(const std::function<void()>& work) {
    try {
      without_gil(work);
      return 0;
    } catch (const Error& error) {
      last_error = error.describe();
    } catch (const pybind11::error_already_set& error) {
      last_error = "interrupted";
      raise_later(error);
    } catch (const std::exception& error) {
      last_error = error.what();
    }
    return EIO;
  }

  std::shared_ptr<Result> result;
  Result::Reader reader;
  TableLayout layout;
  std::string last_error;
};

int next_schema(ArrowArrayStream* stream, ArrowSchema* out) {
  ExportedStream& self = ExportedStream::of(stream);
  return self.status_of([&] { *out = make_schema(self.layout); });
}

int next_array(ArrowArrayStream* stream, ArrowArray* out) {
  ExportedStream& self = ExportedStream::of(stream);
  return self.status_of([&] {
    std::optional<Batch> batch = self.result->take(self.reader);
    *out = batch ? make_record_batch(*batch, self.layout) : ArrowArray();
    if (batch) self.result->give_back(std::move(*batch));
  });
}

void destroy_capsule(PyObject* capsule) {
  const std::unique_ptr<ArrowArrayStream> stream(
      static_cast<ArrowArrayStream*>(PyCapsule_GetPointer(capsule, capsule_name)));
  if (stream->release != nullptr) stream->release(stream.get());
}

}  // namespace

pybind11::capsule export_arrow_stream(const std::shared_ptr<Result>& result, bool is_exact) {
  std::unique_ptr<ExportedStream> exported;
  without_gil([&] { exported = std::make_unique<ExportedStream>(result, is_exact); });
  auto* const stream = new ArrowArrayStream{
      .get_schema = next_schema, .get_next = next_array, .get_last_error = [](ArrowArrayStream* failed) {
        return ExportedStream::of(failed).last_error.c_str();
      }};
  give_content(*stream, exported.release());
  return pybind11::capsule(stream, capsule_name, destroy_capsule);
}

}  // namespace asterism::python
