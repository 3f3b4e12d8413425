#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "python/native/arguments.h"
#include "python/native/arrow/stream.h"
#include "python/native/results/result_text.h"
#include "python/native/store/session.h"
#include "python/native/work/held.h"

// The module `asterism._native`, which only the package's own classes use. _native.pyi describes it.
namespace asterism::python {
namespace {

namespace py = pybind11;

/// A message may quote a file's name or a line of bad data, which need not be UTF-8.
py::object message_text(const std::string& text) {
  return py::reinterpret_steal<py::object>(PyUnicode_DecodeUTF8(text.data(), text.size(), "replace"));
}

py::object error_function(const char* name) { return py::module_::import("asterism.errors").attr(name); }

void raise_in_python(const Error& error) try {
  py::object place = py::none();
  if (const auto& at = error.location()) place = py::make_tuple(message_text(at->file), at->line, at->column);
  const py::object raised =
      error_function("from_engine")(static_cast<int>(error.kind()), message_text(error.describe()), place);
  PyErr_SetObject(raised.get_type().ptr(), raised.ptr());
} catch (py::error_already_set& interruption) {
  interruption.restore();
}

void translate_error(std::exception_ptr thrown) try {
  std::rethrow_exception(std::move(thrown));
} catch (const Error& error) {
  raise_in_python(error);
}

/// The number of rows and a list for each column. `make_term` is called once for each of its terms.
py::tuple columns_of(const Batch& batch, const py::function& make_term) {
  std::vector<py::object> terms{py::none()};
  terms.reserve(batch.terms.size());
  for (uint32_t cell = Batch::unbound + 1; cell < batch.terms.size(); ++cell) {
    const TermView term = batch.term(cell);
    terms.push_back(make_term(static_cast<int>(term.kind), term.text, term.datatype, term.language));
  }
  py::list columns;
  for (size_t column = 0; column < batch.columns; ++column) {
    const py::list cells(batch.rows);
    for (size_t row = 0; row < batch.rows; ++row)
      PyList_SET_ITEM(cells.ptr(), row, terms[batch.cell(row, column)].inc_ref().ptr());
    columns.append(cells);
  }
  return py::make_tuple(batch.rows, columns);
}

py::object take_rows(Result& result, const py::function& make_term) {
  std::optional<Batch> batch;
  without_gil([&] { batch = result.take(Result::row_reader); });
  if (!batch) return py::none();
  try {
    return columns_of(*batch, make_term);
  } catch (const std::exception&) {
    result.cancel();
    throw;
  }
}

py::object preview_rows(Result& result, size_t rows, const py::function& make_term) {
  std::optional<Result::Preview> preview;
  without_gil([&] { preview = result.preview(rows); });
  if (!preview) return py::none();
  py::list batches;
  for (Batch& batch : preview->batches) {
    batch.rows = std::min(batch.rows, rows + 1);
    batches.append(columns_of(batch, make_term));
  }
  return py::make_tuple(batches, preview->is_whole);
}

void write_text(const std::shared_ptr<Result>& result, const std::string& format,
                std::vector<std::pair<std::string, std::string>> prefixes, const py::function& write) {
  ResultText text(result, format, {std::move(prefixes)});
  try {
    for (std::optional<std::string> piece; without_gil([&] { piece = text.next(); }), piece;) write(py::bytes(*piece));
  } catch (const std::exception&) {
    result->cancel();
    throw;
  }
}

void bind_result(py::module_& module) {
  py::class_<Result, std::shared_ptr<Result>>(module, "Result", py::module_local())
      .def("kind", [](const Result& result) { return static_cast<int>(result.header().kind); })
      .def("columns", [](const Result& result) { return result.header().columns; })
      .def("prefixes", [](const Result& result) { return result.header().prefixes; })
      .def("take", take_rows)
      .def("preview", preview_rows)
      .def("write", write_text)
      .def("arrow_stream", export_arrow_stream)
      .def("rethrow_failure", &Result::rethrow_failure)
      .def("cancel", &Result::cancel);
}

py::tuple counts_of(const UpdateReport& report) {
  return py::make_tuple(report.inserted, report.deleted, report.skipped);
}

py::tuple load_sources(Session& session, const std::vector<std::string>& paths, std::optional<std::string_view> content,
                       const std::string& graph, const py::dict& options, const py::function& show) {
  std::vector<RdfSource> sources;
  sources.reserve(paths.size());
  for (const std::string& path : paths) sources.push_back({path, graph, content});
  return counts_of(session.load(sources, load_options_from(options), [&](const LoadProgress& progress) {
    show(progress.step, progress.bytes_read, progress.total_bytes);
  }));
}

void bind_session(py::module_& module) {
  // NOLINTNEXTLINE(bugprone-unused-raii): making it registers the class.
  py::class_<OpenStore::Prepared, Session::Prepared>(module, "Prepared", py::module_local());
  py::class_<EngineOptions>(module, "EngineOptions", py::module_local())
      .def(py::init([](std::optional<unsigned> threads, std::optional<uint64_t> memory_limit,
                       const std::optional<std::string>& spill_folder, std::optional<uint64_t> spill_limit) {
        return EngineOptions{
            .threads = threads, .memory_limit = memory_limit, .spill_folder = spill_folder, .spill_limit = spill_limit};
      }));
  py::class_<Session, std::shared_ptr<Session>>(module, "Session", py::module_local())
      .def(py::init([](const std::optional<std::string>& folder, bool creates, const EngineOptions& engine) {
        return make_held<Session>(Session::Opening{folder, creates, engine},
                                  [](const std::string& warning) { error_function("warn")(message_text(warning)); });
      }))
      .def("check", &Session::check)
      .def("close", &Session::close)
      .def("query",
           [](Session& session, std::string text, const py::dict& options, bool in_transaction) {
             return session.query(std::move(text), query_options_from(options), in_transaction);
           })
      .def("prepare",
           [](Session& session, std::string text, const py::dict& options) {
             return session.prepare(std::move(text), query_options_from(options));
           })
      .def("variables", &Session::variables)
      .def("run", [](Session& session, const Session::Prepared& prepared,
                     const py::dict& parameters) { return session.run(prepared, parameters_from(parameters)); })
      .def("explain",
           [](Session& session, const std::string& text, const py::dict& options, const std::string& emit,
              const std::string& format, bool analyze) {
             return session.explain(text, explain_options_from(emit, format, analyze), query_options_from(options));
           })
      .def("size", &Session::size)
      .def("prefixes", &Session::prefixes)
      .def("refresh", &Session::refresh)
      .def("update",
           [](Session& session, const std::string& text, const py::dict& options, bool loads_files) {
             return counts_of(session.update(text, {query_options_from(options), loads_files}));
           })
      .def("change",
           [](Session& session, const py::list& deleted, const py::list& inserted) {
             return counts_of(session.change(statements_from(deleted), statements_from(inserted)));
           })
      .def("load", load_sources)
      .def("compact", &Session::compact)
      .def("begin", &Session::begin)
      .def("commit", &Session::commit)
      .def("roll_back", &Session::roll_back)
      .def("pass_on_warnings", &Session::pass_on_warnings);
}

}  // namespace
}  // namespace asterism::python

PYBIND11_MODULE(_native, module) {
  using namespace asterism;
  using namespace asterism::python;
  watch_process();
  py::register_local_exception_translator(translate_error);
  module.def("version", version);
  module.def("is_store", [](const std::string& path) { return is_store(path); });
  module.def("check_term", [](py::handle term) { check_term(term_from(term)); });
  module.def("term_text", [](py::handle term) {
    std::string text;
    append_term(text, term_from(term));
    return text;
  });
  bind_result(module);
  bind_session(module);
}
