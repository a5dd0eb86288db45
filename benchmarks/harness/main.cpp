// bevel-benchmark: a problem file in, logs and results files out.
#include "benchmarks/harness/names.hpp"
#include "benchmarks/harness/problem_file.hpp"
#include "benchmarks/harness/progress_bar.hpp"
#include "benchmarks/harness/race.hpp"

#include <algorithm>
#include <filesystem>

namespace bevel::harness {

namespace {

using detail::call;

enum ExitStatus { success = 0, badInput = 2, failure = 3 };

struct Tally {
    std::string path;
    std::shared_ptr<bevel_results> results;
    size_t solved = 0;
};

void complain(const std::string &message) {
    std::fprintf(stderr, "bevel-benchmark: %s\n", printable(message).c_str());
}

std::vector<size_t> chooseQueries(const Options &options, const Problem &problem) {
    for (const std::string &name : options.queries)
        if (bevel_problem_find_query(problem.get(), name.c_str()) == BEVEL_NO_INDEX)
            throw std::invalid_argument("--query: " + options.problem + " has no query \"" + name +
                                        "\"");
    std::vector<size_t> chosen;
    for (size_t i = 0; i < bevel_problem_query_count(problem.get()); i++)
        if (options.queries.empty() || std::count(options.queries.begin(), options.queries.end(),
                                                  bevel_problem_query_name(problem.get(), i)) > 0)
            chosen.push_back(i);
    return chosen;
}

// Found out now, rather than after an hour's racing.
std::string checkedPath(const Options &options, const Problem &problem, const std::string &file) {
    std::string path = std::filesystem::path(options.out) / file;
    call(bevel_problem_check_output, problem.get(), path.c_str());
    if (bevel_message why; bevel_file_check_writable(path.c_str(), &why) != BEVEL_OK)
        throw std::invalid_argument(why.text);
    return path;
}

std::string logPath(const Options &options, const Problem &problem, size_t index) {
    return checkedPath(options, problem,
                       fileName(bevel_problem_query_name(problem.get(), index), ".log"));
}

std::vector<size_t> loadQueries(const Options &options, const Problem &problem) {
    std::vector<size_t> queries = chooseQueries(options, problem);
    call(bevel_problem_load, problem.get(), 0);
    for (size_t i = 0; i < bevel_problem_warning_count(problem.get()); i++)
        complain(std::string("warning: ") + bevel_problem_warning(problem.get(), i));
    if (std::error_code error; std::filesystem::create_directories(options.out, error), error)
        throw std::invalid_argument("--out " + options.out + ": " + error.message());
    for (const size_t index : queries)
        logPath(options, problem, index);
    return queries;
}

Tally startTally(const Options &options, const Problem &problem, const Entrant &entrant) {
    Tally tally{checkedPath(options, problem, fileName(entrant.label, ".json")), nullptr};
    bevel_run_info run{};
    run.size = sizeof run;
    run.planner = entrant.label.c_str();
    run.kernel = bevel_kernel_name();
    run.load_seconds = bevel_problem_load_seconds(problem.get());
    bevel_results *results = nullptr;
    call(bevel_results_create, &run, &results);
    tally.results.reset(results, bevel_results_destroy);
    return tally;
}

int runRaces(const Options &options) {
    prepareRaces(options);
    const Problem problem = readProblem(options.problem);
    const std::vector<size_t> queries = loadQueries(options, problem);
    std::vector<Tally> tallies;
    tallies.reserve(options.entrants.size());
    for (const Entrant &entrant : options.entrants)
        tallies.push_back(startTally(options, problem, entrant));

    int status = success;
    ProgressBar bar(queries.size() * tallies.size() * options.runs);
    for (const size_t index : queries) {
        const std::string name = bevel_problem_query_name(problem.get(), index);
        const auto afterRun = [&](const Run &run) {
            Tally &tally = tallies[run.entrant];
            tally.solved += run.result.status == BEVEL_STATUS_SOLVED ? 1 : 0;
            if (run.number == 0)
                call(bevel_results_add, tally.results.get(), name.c_str(), &run.result);
            if (!run.fault.empty()) {
                complain(name + ": " + options.entrants[run.entrant].label + " " + run.fault);
                status = failure;
            }
            bar.advance();
        };
        const std::string log = race(options, bevel_problem_world(problem.get()),
                                     queryOf(problem, index), name, afterRun);
        call(bevel_file_write, logPath(options, problem, index).c_str(), log.data(), log.size());
        bar.mark();
    }
    for (size_t i = 0; i < tallies.size(); i++) {
        call(bevel_results_write, tallies[i].results.get(), tallies[i].path.c_str());
        std::printf("%-12s solved %zu of %zu runs\n", printable(options.entrants[i].label).c_str(),
                    tallies[i].solved, queries.size() * options.runs);
    }
    return status;
}

} // namespace

} // namespace bevel::harness

int main(int count, char **words) {
    using namespace bevel::harness;
    try {
        const Options options = parseOptions({words + 1, words + count});
        if (options.help)
            std::fputs(usage, stdout);
        else if (options.version)
            std::printf("bevel-benchmark %s\n", bevel_version());
        return options.help || options.version ? success : runRaces(options);
    } catch (const std::invalid_argument &error) {
        complain(error.what());
        return badInput;
    } catch (const std::exception &error) {
        complain(error.what());
        return failure;
    }
}
