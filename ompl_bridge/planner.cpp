#include <bevel/ompl/planner.hpp>

#include "ompl_bridge/conventions.hpp"
#include "ompl_bridge/session.hpp"
#include "ompl_bridge/text.hpp"

namespace bevel {

using namespace detail;

struct NeedlePlanner::Implementation {
    Settings settings;
    Progress progress;
    std::optional<Session> session;
    bool sessionIsStale = false;
    std::optional<Plan> warmStart;
    std::string message;

    void endSession() {
        if (session && !warmStart)
            warmStart = session->latestPlan();
        session.reset();
        sessionIsStale = false;
        progress.cost = INFINITY;
        progress.lowerBound = 0;
        progress.nodes = 0;
    }
};

namespace {

std::string nameOf(bevel_planner search) {
    const char *name = bevel_planner_name(search);
    if (name == nullptr)
        throw std::invalid_argument("there is no search " + std::to_string(search));
    return std::string("bevel-") + name;
}

} // namespace

NeedlePlanner::NeedlePlanner(const ob::SpaceInformationPtr &si, bevel_planner search)
    : Planner(si, nameOf(search)), self_(std::make_unique<Implementation>()) {
    specs_.recognizedGoal = ob::GOAL_REGION;
    specs_.optimizingPaths = true;
    specs_.directed = true;
    specs_.canReportIntermediateSolutions = true;

    Implementation &self = *self_;
    self.settings.options.planner = search;
    // All are text to OMPL, whose own parsing takes "no" for true and throws on a large integer.
    for (const Parameter &parameter : parametersOf(self.settings)) {
        const auto set = [this, parameter](const std::string &text) {
            const std::string before = parameter.get();
            parameter.set(text);
            if (parameter.restartsSearch && parameter.get() != before)
                self_->sessionIsStale = true;
            specs_.multithreaded = self_->settings.options.threads != 1;
        };
        params_.declareParam<std::string>(parameter.name, set, parameter.get);
        params_[parameter.name].setRangeSuggestion(parameter.range);
    }
    const Progress &progress = self.progress;
    addPlannerProgressProperty("best cost REAL", [&] { return toText(progress.cost); });
    addPlannerProgressProperty("lower bound REAL", [&] { return toText(progress.lowerBound); });
    addPlannerProgressProperty("nodes INTEGER", [&] { return std::to_string(progress.nodes); });
}

NeedlePlanner::~NeedlePlanner() = default;

ob::PlannerStatus NeedlePlanner::solve(const ob::PlannerTerminationCondition &ptc) {
    Implementation &self = *self_;
    const Status status = statusOf(*this, self.message, [&] {
        if (!isSetup())
            setup();
        if (self.session && (self.sessionIsStale || !self.session->canResume())) {
            self.endSession();
            withdrawSolutions(*pdef_, getName());
        }
        if (!self.session) {
            self.session.emplace(*this, self.settings, self.progress, self.warmStart);
            self.warmStart.reset();
            self.sessionIsStale = false;
        }
        self.session->solve(ptc);
    });
    if (status == Status::CRASH)
        self.sessionIsStale = true; // a search that has failed stays failed
    return status;
}

void NeedlePlanner::clear() {
    NeedlePlanner::clearQuery();
    self_->warmStart.reset();
    returnFreedMemory();
}

void NeedlePlanner::clearQuery() {
    Planner::clear();
    self_->endSession();
    self_->message.clear();
}

void NeedlePlanner::getPlannerData(ob::PlannerData &data) const {
    Planner::getPlannerData(data);
    if (self_->session)
        self_->session->describe(data);
}

void NeedlePlanner::setWarmStart(Plan plan) {
    self_->warmStart = std::move(plan);
    self_->sessionIsStale = true;
}

std::optional<Plan> NeedlePlanner::getPlan() const {
    return self_->session ? self_->session->plan() : std::nullopt;
}

const std::string &NeedlePlanner::getMessage() const {
    return self_->message;
}

const bevel_search *NeedlePlanner::getSearch() const {
    return self_->session ? self_->session->search() : nullptr;
}

} // namespace bevel
