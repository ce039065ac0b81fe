// The program as one rank of an MPI job.
#include <mpi.h>

#include <climits>
#include <filesystem>
#include <numeric>

#include "run.hpp"

namespace {

class MpiTeam final : public modcsa::Team {
 public:
  /// The ranks that were given the same job. One mpirun may also start unrelated ones.
  explicit MpiTeam(const std::string& job) {
    join(MPI_COMM_WORLD);
    const std::vector<std::string> jobs = all_gather(job);
    MPI_Comm same_job = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, static_cast<int>(std::ranges::find(jobs, job) - jobs.begin()), rank_,
                   &same_job);
    join(same_job);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(ranks_, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &local_rank_);
    MPI_Comm_free(&machine);
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] int local_rank() const override { return local_rank_; }

  std::vector<std::string> all_gather(const std::string& bytes) override {
    const std::uint64_t own = bytes.size();
    std::vector<std::uint64_t> sizes(size_);
    MPI_Allgather(&own, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, ranks_);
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
                     starts.data(), MPI_BYTE, ranks_);
      for (int rank = 0; rank < size_; ++rank) all[rank].append(round, starts[rank], counts[rank]);
      gathered_ += round.size();
    }
    return all;
  }
  [[nodiscard]] std::uint64_t bytes_gathered() const override { return gathered_; }

 private:
  void join(MPI_Comm ranks) {
    ranks_ = ranks;
    MPI_Comm_rank(ranks, &rank_);
    MPI_Comm_size(ranks, &size_);
    gathered_ = 0;
  }

  MPI_Comm ranks_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  int local_rank_ = 0;
  std::uint64_t gathered_ = 0;
};

/// The working folder and the arguments, without those for the hardware, in which the ranks of one job may
/// differ.
std::string job_of(int argc, char** argv) {
  std::error_code ignored;
  std::string job = std::filesystem::current_path(ignored);
  for (int index = 1; index < argc; ++index) {
    const std::string_view argument = argv[index];
    if (argument == "--threads" || argument == "--device") {
      ++index;
    } else if (!argument.starts_with("--threads=") && !argument.starts_with("--device=")) {
      (job += '\0') += argument;
    }
  }
  return job;
}

}  // namespace

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MpiTeam team(job_of(argc, argv));
  const int status = modcsa::cli::run(argc, argv, team);
  // Other ranks may be waiting for this one.
  if (team.size() > 1 && (status == 1 || status == 2)) MPI_Abort(MPI_COMM_WORLD, status);
  MPI_Finalize();
  return status;
}
