/* The bound on the work that input can ask for. */
#include "models/tek4027/budget.h"

enum {
    CREDIT_PER_BYTE = 280,
    CREDIT_LIMIT = 700000000,
    LEISURE_PER_MICROSECOND = 2000,
    LEISURE_PER_BYTE = 20000,
    LEISURE_LIMIT = 200000000,
    MARGIN_FACTOR = 256,
    MARGIN_LIMIT = 100000000,
    RESERVE_PER_BYTE = 20,
    RESERVE_LIMIT = 50000000
};

static int64_t at_most(int64_t value, int64_t limit)
{
    return value < limit ? value : limit;
}

static void settle(struct tek_budget *budget)
{
    int64_t bytes = (int64_t)budget->bytes;
    int64_t claimed = at_most(bytes * LEISURE_PER_BYTE, budget->time_credit);

    budget->time_credit -= claimed;
    budget->credit = at_most(budget->credit + bytes * CREDIT_PER_BYTE + claimed, CREDIT_LIMIT);
    budget->reserve = at_most(budget->reserve + bytes * RESERVE_PER_BYTE, RESERVE_LIMIT);
    budget->bytes = 0;
}

void tek_budget_init(struct tek_budget *budget)
{
    *budget = (struct tek_budget){.credit = CREDIT_LIMIT};
}

void tek_budget_set_time(struct tek_budget *budget, int64_t now)
{
    int64_t earned = at_most(now - budget->now, SECOND) * LEISURE_PER_MICROSECOND;

    settle(budget);
    budget->time_credit = at_most(budget->time_credit + earned, LEISURE_LIMIT);
    budget->now = now;
}

/* Dear work must leave a margin, so that a flood of it does not starve cheaper work. */
bool tek_budget_spend(struct tek_budget *budget, int64_t price)
{
    settle(budget);
    if (price + at_most(price * MARGIN_FACTOR, MARGIN_LIMIT) > budget->credit) {
        budget->refusals++;
        return false;
    }
    budget->credit -= price;
    return true;
}

void tek_budget_new_picture(struct tek_budget *budget)
{
    settle(budget);
    budget->credit = at_most(budget->credit + budget->reserve, CREDIT_LIMIT);
    budget->reserve = 0;
}
