#pragma once

namespace asterism {

/// Over TCP, MPICH 4.0 hangs in MPI_Finalize if one rank gets there while another still polls: the first stops
/// answering before the second has closed its connections. So the ranks first meet outside MPI, in the barrier of
/// the launcher's PMI, which MPICH speaks in this form but does not export.
void meet_at_launcher();

}  // namespace asterism
