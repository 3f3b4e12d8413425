#pragma once

#define MPICH_SKIP_MPICXX
#include <mpi.h>

namespace asterism {

/// The functions of MPICH that Asterism calls. The library is loaded only under `mpiexec`, because it and the network
/// libraries that it brings take longer to start than a small query takes to run.
struct MpiLibrary {
  /// Throws if the library is not installed, or has been started before.
  static MpiLibrary load();

  decltype(&MPI_Init_thread) init_thread;
  decltype(&MPI_Finalize) finalize;
  decltype(&MPI_Comm_rank) comm_rank;
  decltype(&MPI_Comm_size) comm_size;
  decltype(&MPI_Isend) isend;
  decltype(&MPI_Improbe) improbe;
  decltype(&MPI_Imrecv) imrecv;
  decltype(&MPI_Get_count) get_count;
  decltype(&MPI_Test) test;
};

}  // namespace asterism
