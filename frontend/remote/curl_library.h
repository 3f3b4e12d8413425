#pragma once

#include <curl/curl.h>

namespace asterism::remote {

/// The functions of libcurl that we use. It is loaded on first use, as the thirty libraries that it needs would slow
/// every start of the program.
class CurlLibrary {
 public:
  /// Throws if the library is not installed.
  static const CurlLibrary& instance();

 private:
  CurlLibrary();
  static void* load();
  void* find(const char* name) const;

  template <class Function>
  Function* function(const char* name) const {
    return reinterpret_cast<Function*>(find(name));
  }

  void* handle_ = load();

 public:
  CURL* (*easy_init)() = function<CURL*()>("curl_easy_init");
  void (*easy_cleanup)(CURL*) = function<void(CURL*)>("curl_easy_cleanup");
  CURLcode (*set_option)(CURL*, CURLoption, ...) = function<CURLcode(CURL*, CURLoption, ...)>("curl_easy_setopt");
  CURLcode (*get_info)(CURL*, CURLINFO, ...) = function<CURLcode(CURL*, CURLINFO, ...)>("curl_easy_getinfo");
  decltype(&curl_easy_strerror) describe = function<decltype(curl_easy_strerror)>("curl_easy_strerror");
  decltype(&curl_slist_append) list_append = function<decltype(curl_slist_append)>("curl_slist_append");
  decltype(&curl_slist_free_all) list_free = function<decltype(curl_slist_free_all)>("curl_slist_free_all");
  decltype(&curl_multi_init) multi_init = function<decltype(curl_multi_init)>("curl_multi_init");
  decltype(&curl_multi_cleanup) multi_cleanup = function<decltype(curl_multi_cleanup)>("curl_multi_cleanup");
  decltype(&curl_multi_add_handle) add_handle = function<decltype(curl_multi_add_handle)>("curl_multi_add_handle");
  decltype(&curl_multi_remove_handle) remove_handle =
      function<decltype(curl_multi_remove_handle)>("curl_multi_remove_handle");
  decltype(&curl_multi_perform) perform = function<decltype(curl_multi_perform)>("curl_multi_perform");
  decltype(&curl_multi_poll) poll = function<decltype(curl_multi_poll)>("curl_multi_poll");
  decltype(&curl_multi_info_read) info_read = function<decltype(curl_multi_info_read)>("curl_multi_info_read");
};

}  // namespace asterism::remote
