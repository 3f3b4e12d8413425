#include "frontend/remote/curl_library.h"

#include <dlfcn.h>

#include <fmt/core.h>

#include "frontend/error.h"

namespace asterism::remote {

const CurlLibrary& CurlLibrary::instance() {
  static const CurlLibrary library;
  return library;
}

CurlLibrary::CurlLibrary() {
  if (function<decltype(curl_global_init)>("curl_global_init")(CURL_GLOBAL_DEFAULT) != CURLE_OK)
    throw Error(ErrorKind::io, "libcurl could not be started");
}

void* CurlLibrary::load() {
  // Debian builds it under two names, with OpenSSL and with GnuTLS.
  for (const char* name : {"libcurl.so.4", "libcurl-gnutls.so.4"}) {
    if (void* const handle = dlopen(name, RTLD_LAZY | RTLD_LOCAL)) return handle;
  }
  throw Error(ErrorKind::io, fmt::format("reaching the web needs the package libcurl4: {}", dlerror()));
}

void* CurlLibrary::find(const char* name) const {
  void* const address = dlsym(handle_, name);
  if (address == nullptr) throw Error(ErrorKind::io, fmt::format("the installed libcurl lacks {}", name));
  return address;
}

}  // namespace asterism::remote
