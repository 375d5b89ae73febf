/* The baseline for simulate_speed.py: GPG as one would write it in C, one seed at a time. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

/* seeds has a row of `advertisers` uniform draws for each trial. */
void gpg(long trials, long advertisers, long arrivals, const double *seeds, double beta, const int64_t *budgets,
         const int32_t *order, const int64_t *starts, const int32_t *bidders, const double *bids, double *revenues) {
    double *price = malloc(advertisers * sizeof *price), *left = malloc(advertisers * sizeof *left);
    for (long trial = 0; trial < trials; trial++) {
        for (long i = 0; i < advertisers; i++) {
            left[i] = budgets[i];
            price[i] = left[i] > 0 ? -expm1(beta * (seeds[trial * advertisers + i] - 1)) : 0;
        }
        double revenue = 0;
        for (long t = 0; t < arrivals; t++) {
            int64_t best = -1;
            double top = 0;
            for (int64_t slot = starts[order[t]]; slot < starts[order[t] + 1]; slot++) {
                double score = bids[slot] * price[bidders[slot]];
                if (score > top) top = score, best = slot;
            }
            if (best < 0) continue;
            int32_t i = bidders[best];
            double paid = bids[best] < left[i] ? bids[best] : left[i];
            revenue += paid;
            if ((left[i] -= paid) == 0) price[i] = 0;
        }
        revenues[trial] = revenue;
    }
    free(price);
    free(left);
}
