#include "runtime/collectors/service_join.h"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "frontend/remote/select_request.h"
#include "frontend/remote/sent_terms.h"
#include "runtime/traversal/leased_containers.h"

namespace asterism {
namespace {

/// Endpoints limit the size of a request, and Virtuoso that of a VALUES block.
constexpr size_t most_keys_in_a_request = 500;
constexpr size_t most_key_bytes_in_a_request = size_t{128} << 10;

/// A row, with what decides the request that it waits for.
struct WaitingRow {
  const Value* words = nullptr;
  Value endpoint = unbound;
  uint64_t sent_columns = 0;  ///< A bit for each column whose value goes to the endpoint. Together they are its key.
  bool can_match = true;      ///< No endpoint has this store's blank nodes.
};
using WaitingRows = std::span<const WaitingRow>;

class ServiceCalls {
 public:
  ServiceCalls(const CollectorContext& context, const collect::Service& spec)
      : context_(context), spec_(spec), client_(spec.allowed, context.stop), reply_memory_(context.memory) {
    for (const collect::Service::Column& column : spec.columns) names_.push_back(column.name);
  }

  WaitingRow waiting(const Value* words) {
    WaitingRow row{words, spec_.endpoint_word ? words[*spec_.endpoint_word] : unbound};
    for (size_t i = 0; i < std::min<size_t>(spec_.columns.size(), 64); ++i) {
      const Value value = words[spec_.columns[i].word];
      if (value == unbound || !spec_.columns[i].is_certain) continue;
      const TermView term = context_.terms.resolve(value, scratch_);
      row.can_match &= term.kind != TermKind::blank;
      if (remote::can_send(term)) row.sent_columns |= uint64_t{1} << i;
    }
    return row;
  }

  /// Puts the rows of one endpoint, of one form of request and of one key next to each other.
  bool is_before(const WaitingRow& left, const WaitingRow& right) const {
    const auto form = [](const WaitingRow& row) { return std::tuple(row.endpoint, row.can_match, row.sent_columns); };
    if (form(left) != form(right)) return form(left) < form(right);
    for (uint64_t rest = left.sent_columns; rest != 0; rest &= rest - 1) {
      const uint32_t word = spec_.columns[std::countr_zero(rest)].word;
      if (left.words[word] != right.words[word]) return left.words[word] < right.words[word];
    }
    return false;
  }

  /// A SILENT service that fails has one solution, which binds nothing. So its rows wait until all its replies are in.
  void join_one_endpoint(WaitingRows rows) {
    try {
      const std::string endpoint = endpoint_of(rows.front());
      for (WaitingRows rest = rows; !rest.empty();)
        rest = rest.subspan(rest.front().can_match ? join_one_request(endpoint, rest) : 1);
    } catch (const Error& error) {
      const ErrorKind kind = error.kind();
      if (!spec_.silent || (kind != ErrorKind::remote && kind != ErrorKind::bad_input && kind != ErrorKind::io)) throw;
      context_.output.warn(fmt::format("a SILENT service gave no bindings: {}", error.what()));
      joined_.clear();
      for (const WaitingRow& row : rows) add_copy_of(row.words);
    }
    emit_joined();
  }

 private:
  std::string endpoint_of(const WaitingRow& row) {
    if (!spec_.endpoint_word) return spec_.endpoint;
    if (row.endpoint != unbound) {
      if (const TermView term = context_.terms.resolve(row.endpoint, scratch_); term.kind == TermKind::iri)
        return std::string(term.text);
    }
    throw Error(ErrorKind::bad_input,
                fmt::format("SERVICE ?{0} needs a pattern beside it that binds ?{0} to an IRI", spec_.endpoint));
  }

  /// Returns how many of the rows, from the first on, it has joined.
  size_t join_one_request(const std::string& endpoint, WaitingRows rows) {
    while (true) {
      std::string values;
      size_t keys = 0;
      size_t taken = 0;
      for (; taken < rows.size() && rows[taken].sent_columns == rows.front().sent_columns; ++taken) {
        if (taken != 0 && !is_before(rows[taken - 1], rows[taken])) continue;
        if (keys == keys_in_a_request_ || values.size() >= most_key_bytes_in_a_request) break;
        append_key(values, rows[taken]);
        ++keys;
      }
      try {
        ask(endpoint, query_for(rows.front().sent_columns, values), rows.first(taken));
        return taken;
      } catch (const remote::TooMuchAsked&) {
        if (keys == 1) throw;
        keys_in_a_request_ = keys / 2;
      }
    }
  }

  void append_key(std::string& values, const WaitingRow& row) {
    values += "(";
    for (uint64_t rest = row.sent_columns; rest != 0; rest &= rest - 1) {
      const Value value = row.words[spec_.columns[std::countr_zero(rest)].word];
      remote::append_sent_term(values, context_.terms.resolve(value, scratch_));
      values += (rest & (rest - 1)) != 0 ? " " : "";
    }
    values += ")\n";
  }

  std::string query_for(uint64_t sent_columns, const std::string& values) const {
    std::string query = spec_.prologue + (names_.empty() ? "SELECT *" : "SELECT");
    for (const std::string& name : names_) query += " ?" + name;
    if (sent_columns == 0) return query + " WHERE " + spec_.pattern;
    query += " WHERE {\nVALUES (";
    for (uint64_t rest = sent_columns; rest != 0; rest &= rest - 1) query += " ?" + names_[std::countr_zero(rest)];
    return query + " ) {\n" + values + "}\n" + spec_.pattern + "\n}";
  }

  void ask(const std::string& endpoint, const std::string& query, WaitingRows rows) {
    // A blank node's label means something only within one reply.
    std::random_device random;
    blank_scope_ = fmt::format("r{:08x}{:08x}{:08x}", random(), random(), random());
    const auto on_pending = [&](uint64_t bytes) {
      if (bytes > pending_bytes_) reply_memory_.add(bytes - std::exchange(pending_bytes_, bytes));
    };
    const auto on_solution = [&](remote::Solution& solution) { join(endpoint, solution, rows); };
    remote::select_from(client_, {endpoint, query, names_, on_solution, on_pending, [&] {
                                    if (!spec_.silent) emit_joined();
                                  }});
  }

  Value value_of(Term& term) {
    if (term.kind == TermKind::blank) {
      std::string label = blank_scope_;
      for (const char c : term.text) label += fmt::format("{:02x}", static_cast<unsigned char>(c));
      term.text = std::move(label);
    }
    return context_.terms.intern(term.view());
  }

  void join(const std::string& endpoint, remote::Solution& solution, WaitingRows rows) {
    solution_.assign(context_.channel.width, unbound);
    for (size_t i = 0; i < solution.size(); ++i) {
      if (std::optional<Term>& term = solution[i]) {
        solution_[spec_.columns[i].word] = value_of(*term);
      } else if (spec_.columns[i].is_certain) {
        throw Error(ErrorKind::remote, fmt::format("SERVICE <{}> failed: a solution lacks ?{}, which its pattern binds",
                                                   endpoint, names_[i]));
      }
    }
    WaitingRow key = rows.front();
    key.words = solution_.data();
    const auto before = [&](const WaitingRow& left, const WaitingRow& right) { return is_before(left, right); };
    const auto asking = std::ranges::equal_range(rows, key, before);
    if (asking.empty() && !std::exchange(has_met_unsent_term_, true)) {
      context_.output.warn(fmt::format(
          "SERVICE <{}> gave a solution that joins none of the rows that were sent; it may spell literals otherwise",
          endpoint));
    }
    for (const WaitingRow& row : asking) {
      context_.stop.check();
      const auto agrees = [&](Value own, Value remote) { return own == remote || own == unbound || remote == unbound; };
      if (!std::equal(row.words, row.words + solution_.size(), solution_.begin(), agrees)) continue;
      Value* const joined = add_copy_of(row.words);
      for (size_t word = 0; word < solution_.size(); ++word) joined[word] |= solution_[word];
    }
  }

  Value* add_copy_of(const Value* row) {
    const size_t width = context_.channel.width;
    if (joined_.empty() || joined_.back().rows == batch_rows(width))
      joined_.push_back({Buffer(batch_rows(width) * width, context_.memory)});
    Value* const copy = &joined_.back().words[joined_.back().rows++ * width];
    std::copy_n(row, width, copy);
    return copy;
  }

  void emit_joined() {
    for (Batch& batch : std::exchange(joined_, {})) context_.output.emit(std::move(batch));
  }

  const CollectorContext& context_;
  const collect::Service& spec_;
  remote::HttpClient client_;
  std::vector<std::string> names_;
  size_t keys_in_a_request_ = most_keys_in_a_request;
  traversal::Charge reply_memory_;
  uint64_t pending_bytes_ = 0;  ///< The most that one solution has taken so far.
  bool has_met_unsent_term_ = false;
  std::string blank_scope_;
  std::string scratch_;
  std::vector<Value> solution_;  ///< As a row.
  std::vector<Batch> joined_;
};

}  // namespace

void ServiceJoin::finish() {
  if (row_count() == 0) return context().output.complete();
  ServiceCalls calls(context(), spec_);
  traversal::Vector<WaitingRow> rows(context().memory);
  rows.reserve(row_count());
  for_each_row([&](const Value* words) { rows.push_back(calls.waiting(words)); });
  std::ranges::sort(rows, [&](const WaitingRow& left, const WaitingRow& right) {
    context().stop.check();
    return calls.is_before(left, right);
  });
  context().output.wait_aside([&] {
    for (auto first = rows.begin(); first != rows.end();) {
      const auto end = std::ranges::upper_bound(first, rows.end(), first->endpoint, {}, &WaitingRow::endpoint);
      calls.join_one_endpoint({std::exchange(first, end), end});
    }
  });
  take_batches();
  context().output.complete();
}

}  // namespace asterism
