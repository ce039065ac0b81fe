// The program as one rank of an MPI job.
#include <mpi.h>

#include <climits>
#include <numeric>

#include "run.hpp"

namespace {

class MpiTeam final : public modcsa::Team {
 public:
  MpiTeam() {
    MPI_Comm machine = nullptr;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &local_rank_);
    MPI_Comm_size(machine, &local_size_);
    MPI_Comm_free(&machine);
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] int local_rank() const override { return local_rank_; }
  [[nodiscard]] int local_size() const override { return local_size_; }

  std::vector<std::string> all_gather(const std::string& bytes) override {
    const std::uint64_t own = bytes.size();
    std::vector<std::uint64_t> sizes(size_);
    MPI_Allgather(&own, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD);
    // MPI counts in ints, so large messages go in rounds.
    const std::uint64_t most = INT_MAX / size_;
    std::vector<std::string> all(size_);
    std::vector<int> counts(size_);
    std::vector<int> starts(size_);
    for (std::uint64_t done = 0; done < std::ranges::max(sizes); done += most) {
      for (int rank = 0; rank < size_; ++rank)
        counts[rank] = static_cast<int>(std::min(most, sizes[rank] - std::min(done, sizes[rank])));
      std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
      std::string round(starts.back() + counts.back(), '\0');
      MPI_Allgatherv(bytes.data() + std::min(done, own), counts[rank_], MPI_BYTE, round.data(), counts.data(),
                     starts.data(), MPI_BYTE, MPI_COMM_WORLD);
      for (int rank = 0; rank < size_; ++rank) all[rank].append(round, starts[rank], counts[rank]);
      gathered_ += round.size();
    }
    return all;
  }
  [[nodiscard]] std::uint64_t bytes_gathered() const override { return gathered_; }

 private:
  int rank_ = 0;
  int size_ = 1;
  int local_rank_ = 0;
  int local_size_ = 1;
  std::uint64_t gathered_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MpiTeam team;
  const int status = modcsa::cli::run(argc, argv, team);
  // Other ranks may be waiting for this one.
  if (status == 1 || status == 2) MPI_Abort(MPI_COMM_WORLD, status);
  MPI_Finalize();
  return status;
}
