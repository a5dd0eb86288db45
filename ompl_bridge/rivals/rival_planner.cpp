#include "ompl_bridge/rivals/rival_planner.hpp"

#include "ompl_bridge/conventions.hpp"
#include "ompl_bridge/text.hpp"

#include <bevel/check.h>
#include <bevel/ompl/problem.hpp>
#include <bevel/ompl/rivals.hpp>

#include <thread>

namespace bevel::rivals {

namespace {

constexpr int iterationsPerTurn = 256; // before the next pair of a start and a goal has its own

std::vector<Rival> allRivals() {
    return {rrtStar(), sst(), aoRrt(), rrt(), aft()};
}

// The probe sees one arc at a time, so it cannot know of rules on a whole plan.
bool keepsRulesOnPlans(const NeedleSpace &space, const Arcs &arcs) {
    const bevel_query &query = space.getQuery();
    if (query.plan_filter == nullptr && !limitsControls(query))
        return true;
    bevel_verdict verdict{};
    verdict.size = sizeof verdict;
    call(bevel_check, space.getWorld(), &query, arcs.data(), arcs.size(), &verdict);
    return verdict.valid != 0;
}

} // namespace

RivalPlanner::RivalPlanner(const ob::SpaceInformationPtr &si, Rival rival)
    : Planner(si, rival.name), rival_(std::move(rival)) {
    specs_.recognizedGoal = ob::GOAL_REGION;
    specs_.optimizingPaths = true;
    specs_.directed = true;
    for (const Parameter &parameter : commonParametersOf(settings_))
        declare(parameter);
    for (auto &entry : rival_.tuning) {
        Setting &setting = entry.second;
        declare({entry.first, "",
                 [&setting](const std::string &text) {
                     setting.value = parseNumber(text, setting.least, setting.most);
                 },
                 [&setting] { return toText(setting.value); }});
    }
    declare({"seed", "",
             [this](const std::string &text) {
                 seed_ = static_cast<uint64_t>(parseWholeNumber(text, 0, 1e15));
             },
             [this] { return std::to_string(seed_); }});
    addPlannerProgressProperty("best cost REAL", [this] { return toText(cost_); });
    addPlannerProgressProperty("nodes INTEGER", [this] { return std::to_string(nodes_); });
}

void RivalPlanner::declare(const Parameter &parameter) {
    const auto set = [this, parameter](const std::string &text) {
        const std::string before = parameter.get();
        parameter.set(text);
        isStale_ = isStale_ || (parameter.restartsSearch && parameter.get() != before);
    };
    params_.declareParam<std::string>(parameter.name, set, parameter.get);
}

ob::PlannerStatus RivalPlanner::solve(const ob::PlannerTerminationCondition &ptc) {
    const Status status = statusOf(*this, message_, [&] {
        if (!isSetup())
            setup();
        if (translation_ && (isStale_ || !translation_->matches(pdef_))) {
            forget();
            withdrawSolutions(*pdef_, getName());
        }
        stopped_ = BEVEL_STOP_EXHAUSTED;
        try {
            if (pairs_.empty())
                prepare(ptc);
            run(ptc);
        } catch (const std::exception &) {
            guard_.rethrow(); // the caller's own exception says more than the probe's error
            throw;
        }
        if (plans_.empty())
            throw Refusal(Status::TIMEOUT, "no plan was found in the time given");
        if (!pdef_->hasSolution())
            publish();
    });
    isStale_ = status == Status::CRASH || status == Status::ABORT;
    return status;
}

// A goal of the caller's own is sampled once, as soon as it has anything to give.
void RivalPlanner::prepare(const ob::PlannerTerminationCondition &ptc) {
    translation_.emplace(pdef_, settings_, guard_, [] { return false; });
    ForeignGoal *goal = translation_->foreignGoal();
    while (goal != nullptr && goal->balls().empty()) {
        const bool isGrowing = goal->isGrowing();
        if (ptc())
            throw Refusal(Status::TIMEOUT, "the goal gave no state in the time given");
        if (goal->hasMore(false))
            goal->gather([&] { return ptc(); });
        else if (isGrowing)
            std::this_thread::yield();
        else
            throw Refusal(Status::INVALID_GOAL, "the goal gave no valid state");
    }
    const bevel_query &whole = *translation_->query();
    if (isUncertain(whole))
        throw Refusal(Status::ABORT, "a rival plans for an ideal needle, with no uncertainty");
    const std::vector<bevel_goal_def> ends = goalDefinitionsOf(whole);
    for (size_t start = 0; start <= whole.more_start_count; start++) {
        for (const bevel_goal_def &end : ends) {
            bevel_query query =
                startingAt(whole, start == 0 ? whole.start : whole.more_starts[start - 1]);
            query.goal_defs = &end;
            query.goal_def_count = 1;
            addPair(query);
        }
    }
}

void RivalPlanner::addPair(const bevel_query &query) {
    std::shared_ptr<NeedleSpace> space;
    try {
        space = std::make_shared<NeedleSpace>(translation_->world(), query);
    } catch (const std::invalid_argument &error) {
        throw Refusal(Status::ABORT, error.what());
    }
    Pair &pair = pairs_.emplace_back();
    pair.si = std::make_shared<ob::SpaceInformation>(space);
    pair.si->setStateValidityChecker(std::make_shared<NeedleValidityChecker>(pair.si));
    pair.course.emplace(space->getProbe(), space->getQuery(),
                        seed_ != 0 ? seed_ : ompl::RNG().getLocalSeed(),
                        [this, &space = *space](const Arcs &arcs, double estimate) {
                            return consider(space, arcs, estimate);
                        });
}

// Like Bevel's, a rival's clock starts once the problem is translated.
void RivalPlanner::run(const ob::PlannerTerminationCondition &ptc) {
    began_ = std::chrono::steady_clock::now();
    lastNode_ = settings_.nodeLimit > 0 ? nodes_ + settings_.nodeLimit : UINT64_MAX;
    for (bool hasWork = true; hasWork && stopped_ == BEVEL_STOP_EXHAUSTED;) {
        hasWork = false;
        for (Pair &pair : pairs_) {
            if (pair.isExhausted || stopped_ != BEVEL_STOP_EXHAUSTED)
                continue;
            if (!pair.search)
                pair.search = rival_.start(*pair.course, rival_.tuning, pair.si);
            pair.course->tighten(bestEstimate_);
            int left = iterationsPerTurn;
            pair.isExhausted = true; // unless it is told to stop
            pair.search->run([&] {
                pair.isExhausted = (pairs_.size() == 1 || left-- > 0) && goesOn(ptc);
                return pair.isExhausted;
            });
            hasWork = hasWork || !pair.isExhausted;
        }
    }
    seconds_ += elapsed();
}

bool RivalPlanner::goesOn(const ob::PlannerTerminationCondition &ptc) {
    const uint64_t nodes = nodes_.load(std::memory_order_relaxed);
    if (nodes >= lastNode_)
        stopped_ = BEVEL_STOP_NODES;
    else if ((settings_.timeLimit > 0 && elapsed() >= settings_.timeLimit) || ptc())
        stopped_ = BEVEL_STOP_TIME;
    else if (path_ && translation_->objective()->isSatisfied(ob::Cost(cost_)))
        stopped_ = BEVEL_STOP_GAP;
    else
        nodes_.store(nodes + 1, std::memory_order_relaxed);
    return stopped_ == BEVEL_STOP_EXHAUSTED;
}

// Returns whether the plan is valid. The caller's objective says whether it is also the best.
bool RivalPlanner::consider(const NeedleSpace &space, const Arcs &arcs, double estimate) {
    const double seconds = seconds_ + elapsed();
    const bevel_pose &start = space.getQuery().start;
    const og::PathGeometricPtr path =
        keepsRulesOnPlans(space, arcs) ? translation_->path(start, arcs) : nullptr;
    if (!path)
        return false;
    bestEstimate_ = std::min(bestEstimate_, estimate);
    const double cost =
        translation_->isNative() ? estimate : path->cost(translation_->objective()).value();
    if (cost < cost_) {
        plans_.push_back({seconds, start, arcs});
        path_ = path;
        cost_ = cost;
        publish();
    }
    return true;
}

void RivalPlanner::publish() const {
    const ob::OptimizationObjectivePtr &objective = translation_->objective();
    ob::PlannerSolution solution(std::make_shared<og::PathGeometric>(*path_));
    solution.setPlannerName(getName());
    solution.setOptimized(objective, ob::Cost(cost_), objective->isSatisfied(ob::Cost(cost_)));
    pdef_->addSolutionPath(solution);
}

void RivalPlanner::forget() {
    pairs_.clear();
    translation_.reset();
    plans_.clear();
    path_.reset();
    cost_ = bestEstimate_ = INFINITY;
    nodes_ = 0;
    seconds_ = 0;
    stopped_ = BEVEL_STOP_NONE;
}

void RivalPlanner::clear() {
    Planner::clear();
    forget();
    returnFreedMemory();
}

void RivalPlanner::getPlannerData(ob::PlannerData &data) const {
    Planner::getPlannerData(data);
    data.properties["time to first plan REAL"] =
        toText(plans_.empty() ? INFINITY : plans_.front().seconds);
}

double RivalPlanner::elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

} // namespace bevel::rivals

std::vector<std::string> bevel::rivalNames() {
    std::vector<std::string> names;
    for (const rivals::Rival &rival : rivals::allRivals())
        names.push_back(rival.name);
    return names;
}

ompl::base::PlannerPtr bevel::makeRival(const ompl::base::SpaceInformationPtr &si,
                                        const std::string &name) {
    std::string known;
    for (const rivals::Rival &rival : rivals::allRivals()) {
        if (name == rival.name)
            return std::make_shared<rivals::RivalPlanner>(si, rival);
        known.append(" ").append(rival.name);
    }
    throw std::invalid_argument("\"" + name + "\" is not one of" + known);
}
