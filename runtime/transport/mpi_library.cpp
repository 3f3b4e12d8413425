#include "runtime/transport/mpi_library.h"

#include <dlfcn.h>

#include <cstdlib>
#include <string>

#include "frontend/error.h"

namespace asterism {

MpiLibrary MpiLibrary::load() {
  // Unless told otherwise, MPICH's UCX takes SIGHUP for itself, and logs among the results.
  setenv("UCX_DEBUG_SIGNO", "0", 0);
  setenv("UCX_LOG_FILE", "stderr", 0);
  // Other implementations of MPICH's ABI go by the second name.
  void* library = dlopen("libmpich.so.12", RTLD_NOW | RTLD_GLOBAL);
  if (library == nullptr) library = dlopen("libmpi.so.12", RTLD_NOW | RTLD_GLOBAL);
  if (library == nullptr) throw Error(ErrorKind::io, "cannot load MPICH (libmpich.so.12), which a job of ranks needs");
  const auto find = [&]<class Function>(Function& function, const char* name) {
    function = reinterpret_cast<Function>(dlsym(library, name));
    if (function == nullptr) throw Error(ErrorKind::io, std::string("the MPI library lacks ") + name);
  };
  MpiLibrary mpi{};
  decltype(&MPI_Initialized) initialized = nullptr;
  find(initialized, "MPI_Initialized");
  int has_begun = 0;
  initialized(&has_begun);
  if (has_begun != 0)
    throw Error(ErrorKind::usage, "MPI has been started in this process before, and starts only once");
  find(mpi.init_thread, "MPI_Init_thread");
  find(mpi.finalize, "MPI_Finalize");
  find(mpi.comm_rank, "MPI_Comm_rank");
  find(mpi.comm_size, "MPI_Comm_size");
  find(mpi.isend, "MPI_Isend");
  find(mpi.improbe, "MPI_Improbe");
  find(mpi.imrecv, "MPI_Imrecv");
  find(mpi.get_count, "MPI_Get_count");
  find(mpi.test, "MPI_Test");
  return mpi;
}

}  // namespace asterism
