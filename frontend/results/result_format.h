#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "frontend/results/result_sink.h"

namespace asterism {

enum class ResultFormat : uint8_t { table, tsv, csv, json, xml, nt, ttl, jsonld, dot };

inline constexpr std::array result_formats{ResultFormat::table, ResultFormat::tsv,    ResultFormat::csv,
                                           ResultFormat::json,  ResultFormat::xml,    ResultFormat::nt,
                                           ResultFormat::ttl,   ResultFormat::jsonld, ResultFormat::dot};

// The shared library exports these.
#pragma GCC visibility push(default)

/// As the command line spells it.
std::string_view format_name(ResultFormat format);
/// The usual one, with its dot.
std::string_view format_extension(ResultFormat format);
/// Without parameters. Every format is written in UTF-8.
std::string_view format_media_type(ResultFormat format);

/// These ignore case and know the common other spellings. An extension has its dot; a media type may have parameters.
std::optional<ResultFormat> result_format_by_name(std::string_view name);
std::optional<ResultFormat> result_format_by_extension(std::string_view extension);
std::optional<ResultFormat> result_format_by_media_type(std::string_view media_type);

/// `json` and `xml` cannot hold a graph, and `nt`, `ttl` and `jsonld` nothing else. `dot` also needs columns that
/// make edges.
bool can_express(ResultFormat format, ResultKind kind);

#pragma GCC visibility pop

}  // namespace asterism
