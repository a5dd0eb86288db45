// A problem that the planner cannot honour, and the status that solve() returns for it.
#ifndef BEVEL_OMPL_REFUSAL_HPP
#define BEVEL_OMPL_REFUSAL_HPP

#include "ompl_bridge/errors.hpp"

#include <ompl/base/PlannerStatus.h>

#include <stdexcept>

namespace bevel::detail {

using Status = ompl::base::PlannerStatus;

struct Refusal : std::runtime_error {
    Refusal(Status::StatusType code, const std::string &why) : runtime_error(why), status(code) {}
    Status::StatusType status;
};

// Like `call`, for a function whose arguments are the caller's parameters.
template <typename Function, typename... Arguments>
void callOrAbort(Function function, Arguments &&...arguments) {
    try {
        call(function, std::forward<Arguments>(arguments)...);
    } catch (const std::invalid_argument &error) {
        throw Refusal(Status::ABORT, error.what());
    }
}

} // namespace bevel::detail

#endif
