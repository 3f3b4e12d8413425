#include "frontend/current_error.h"

#include <filesystem>

#include <fmt/core.h>
#include "frontend/error.h"

namespace asterism {

Error current_error(std::string_view out_of_memory) {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return Error::shortage(std::string(out_of_memory));
  } catch (const std::filesystem::filesystem_error& error) {
    return {ErrorKind::io, fmt::format("{}: {}", error.path1().string(), error.code().message())};
  } catch (const std::system_error& error) {
    return {ErrorKind::io, error.what()};
  } catch (const std::exception& error) {
    return {ErrorKind::internal, error.what()};
  } catch (...) {
    return {ErrorKind::internal, "an unknown exception"};
  }
}

}  // namespace asterism
