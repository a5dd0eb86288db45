/* What a search under uncertainty has to report. */
#include "planner/steering/selection.h"

static bv_answer with_contender(bv_answer answer, const bv_contender *contender) {
    answer.plan = &contender->plan;
    answer.start = contender->task.query.start;
    answer.subproblem = contender->subproblem;
    answer.forecast = &contender->forecast;
    /* What was proved of the cheapest plan does not hold of this one. */
    answer.guarantee = BV_NO_GUARANTEE;
    return answer;
}

bv_answer bv_robust_answer_of_query(const bv_robust_search *search) {
    const bv_answer stated = bv_answer_of_query(search->levels[0]);
    bv_answer answer = search->count > 0 ? with_contender(stated, search->contenders[0]) : stated;
    answer.run = &search->run;
    answer.lower_bound = search->run.lower_bound;
    answer.stopped = search->run.stopped;
    answer.nodes = search->run.nodes;
    if (answer.plan->cost == stated.plan->cost)
        answer.guarantee = stated.guarantee;
    return answer;
}

size_t bv_robust_route_count(const bv_robust_search *search) {
    return search->routes.count > 0 && search->run.stopped != BV_RUNNING ? search->routes.count
                                                                         : search->count > 0;
}

bv_answer bv_robust_answer_of_route(const bv_robust_search *search, size_t rank) {
    bv_answer answer = bv_robust_answer_of_query(search);
    if (rank == 0)
        return answer;
    answer.run = NULL;
    return with_contender(answer, search->contenders[search->routes.chosen[rank]->subproblem]);
}

static bool has_contender(const bv_robust_search *search, size_t start) {
    for (int c = 0; c < search->count; c++)
        if (search->contenders[c]->subproblem->start == start)
            return true;
    return false;
}

static bv_answer stated_answer_of(const bv_portfolio *stated, size_t start) {
    size_t rank = 0;
    while (stated->ranking[rank]->start != start)
        rank++;
    return bv_answer_of_start(stated, rank);
}

/* The starts that have a contender come first, and the rest keep their order. */
bv_answer bv_robust_answer_of_start(const bv_robust_search *search, size_t rank) {
    const bv_portfolio *stated = search->levels[0];
    if (stated->start_count == 1)
        return bv_robust_answer_of_query(search);
    for (int c = 0; c < search->count; c++) {
        const bv_contender *contender = search->contenders[c];
        if (bv_selection_leads_its_start(search, c) && rank-- == 0)
            return with_contender(stated_answer_of(stated, contender->subproblem->start),
                                  contender);
    }
    size_t place = 0;
    while (has_contender(search, stated->ranking[place]->start) || rank-- > 0)
        place++;
    return bv_answer_of_start(stated, place);
}
