/* The bound on the work that input can ask for. */
#include "models/tek4027/budget.h"

enum {
    CREDIT_PER_BYTE = 280,
    CREDIT_LIMIT = 600000000,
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

    budget->credit = at_most(budget->credit + bytes * CREDIT_PER_BYTE, CREDIT_LIMIT);
    budget->reserve = at_most(budget->reserve + bytes * RESERVE_PER_BYTE, RESERVE_LIMIT);
    budget->bytes = 0;
}

void tek_budget_init(struct tek_budget *budget)
{
    *budget = (struct tek_budget){.credit = CREDIT_LIMIT};
}

bool tek_budget_spend(struct tek_budget *budget, int64_t price)
{
    settle(budget);
    if (price > budget->credit) {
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
