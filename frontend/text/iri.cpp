#include "frontend/text/iri.h"

#include "frontend/text/ascii.h"

namespace asterism {
namespace {

/// The components of RFC 3986, each with its delimiter, so that an absent one is empty and an empty one is not.
struct IriParts {
  std::string_view scheme, authority, path, query, fragment;
};

/// With the colon; 0 where there is no scheme.
size_t scheme_size(std::string_view iri) {
  if (iri.empty() || !ascii::is_letter(iri[0])) return 0;
  for (size_t i = 1; i < iri.size(); ++i) {
    const char c = iri[i];
    if (c == ':') return i + 1;
    if (!ascii::is_letter_or_digit(c) && c != '+' && c != '-' && c != '.') break;
  }
  return 0;
}

IriParts split_iri(std::string_view rest) {
  const auto take = [&](size_t size) {
    const std::string_view part = rest.substr(0, size);
    rest.remove_prefix(part.size());
    return part;
  };
  IriParts parts;
  parts.scheme = take(scheme_size(rest));
  if (rest.starts_with("//")) parts.authority = take(rest.find_first_of("/?#", 2));
  parts.path = take(rest.find_first_of("?#"));
  parts.query = take(rest.find('#'));
  parts.fragment = rest;
  return parts;
}

/// RFC 3986, section 5.2.4.
void append_without_dot_segments(std::string& out, std::string_view path) {
  const size_t root = out.size();
  while (!path.empty()) {
    if (path.starts_with("../")) {
      path.remove_prefix(3);
    } else if (path.starts_with("./") || path.starts_with("/./")) {
      path.remove_prefix(2);
    } else if (path == "/.") {
      path = "/";
    } else if (path.starts_with("/../") || path == "/..") {
      path = path.size() == 3 ? "/" : path.substr(3);
      const size_t slash = std::string_view(out).substr(root).rfind('/');
      out.resize(slash == std::string_view::npos ? root : root + slash);
    } else if (path == "." || path == "..") {
      path = {};
    } else {
      const std::string_view segment = path.substr(0, path.find('/', 1));
      out += segment;
      path.remove_prefix(segment.size());
    }
  }
}

/// RFC 3986, section 5.2.3.
std::string merge_paths(const IriParts& base, std::string_view path) {
  const bool rootless = !base.authority.empty() && base.path.empty();
  return std::string(rootless ? "/" : base.path.substr(0, base.path.rfind('/') + 1)).append(path);
}

}  // namespace

bool has_scheme(std::string_view iri) { return scheme_size(iri) != 0; }

std::string resolve_iri(std::string_view base, std::string_view reference) {
  if (base.empty() || has_scheme(reference)) return std::string(reference);
  const IriParts from = split_iri(base);
  IriParts to = split_iri(reference);
  std::string out;
  out.reserve(base.size() + reference.size() + 1);
  out.append(from.scheme).append(to.authority.empty() ? from.authority : to.authority);
  if (!to.authority.empty() || to.path.starts_with('/')) {
    append_without_dot_segments(out, to.path);
  } else if (!to.path.empty()) {
    append_without_dot_segments(out, merge_paths(from, to.path));
  } else {
    out += from.path;
    if (to.query.empty()) to.query = from.query;
  }
  out.append(to.query).append(to.fragment);
  return out;
}

std::string file_iri(const std::filesystem::path& path) {
  std::error_code failed;
  const std::filesystem::path absolute = std::filesystem::absolute(path, failed);
  const std::string name = (failed ? "/" / path : absolute).lexically_normal();
  std::string iri = "file://";
  for (const char c : name) {
    if (ascii::is_letter_or_digit(c) || std::string_view("/-._~!$&'()*+,;=:@").find(c) != std::string_view::npos) {
      iri += c;
    } else {
      const auto byte = static_cast<unsigned char>(c);
      iri.append({'%', ascii::hex_digit(byte >> 4), ascii::hex_digit(byte)});
    }
  }
  return iri;
}

std::optional<std::string> local_path_of(std::string_view iri) {
  constexpr std::string_view scheme = "file:";
  if (ascii::lower_case(iri.substr(0, scheme.size())) != scheme) return std::nullopt;
  iri = iri.substr(0, iri.find('#')).substr(scheme.size());
  for (const std::string_view this_host : {"///", "//localhost/"}) {
    if (iri.starts_with(this_host)) iri.remove_prefix(this_host.size() - 1);
  }
  if (!iri.starts_with('/') || iri.starts_with("//")) return std::nullopt;
  std::string path;
  for (size_t at = 0; at < iri.size(); ++at) {
    const int high = iri[at] == '%' && at + 2 < iri.size() ? ascii::hex_value(iri[at + 1]) : -1;
    const int low = high >= 0 ? ascii::hex_value(iri[at + 2]) : -1;
    path += low >= 0 ? static_cast<char>(high * 16 + low) : iri[at];
    if (low >= 0) at += 2;
  }
  if (path.find('\0') != std::string::npos) return std::nullopt;
  return path;
}

}  // namespace asterism
