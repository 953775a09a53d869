/* The (alpha, beta)-decomposition with alpha = beta = 2, logging its steps in the light form.
 *
 *     cc -o bhi15 examples/bhi15.c
 *     dyncover test -- ./bhi15
 *
 * Compile with -DFAULT to get a threshold wrong. It is written to be short, not fast.
 */
#include <stdio.h>

enum { NODES = 64, ONE = 1 << 10 };

static int adjacent[NODES][NODES], level[NODES];

static int weight(int v) {
    int sum = 0;
    for (int u = 0; u < NODES; u++)
        if (adjacent[v][u]) sum += ONE >> (level[u] > level[v] ? level[u] : level[v]);
    return sum;
}

static int too_heavy(int v) {
#ifdef FAULT
    return weight(v) > ONE;
#else
    return weight(v) >= ONE;
#endif
}

static int too_light(int v) { return level[v] > 0 && 4 * weight(v) < ONE; }

static void fix_dirty_nodes(void) {
    for (int v = 0; v < NODES; v++) {
        if (!too_heavy(v) && !too_light(v)) continue;
        level[v] += too_heavy(v) ? 1 : -1;
        printf("{\"event\": \"level\", \"node\": %d, \"level\": %d}\n", v, level[v]);
        v = -1;
    }
}

int main(void) {
    char line[256], op;
    int u, v;
    puts("{\"format\": \"dyncover-events\", \"version\": 1, \"algorithm\": \"bhi15\", "
         "\"form\": \"light\", \"parameters\": {\"alpha\": 2, \"beta\": 2, \"n\": 64}}");
    while (fgets(line, sizeof line, stdin)) {
        if (sscanf(line, " %c %d %d", &op, &u, &v) != 3 || op == '#') continue;
        if (u < 0 || v < 0 || u >= NODES || v >= NODES) {
            fprintf(stderr, "nodes run from 0 to %d: %s", NODES - 1, line);
            return 2;
        }
        adjacent[u][v] = adjacent[v][u] = op == '+';
        printf("{\"event\": \"%s\", \"nodes\": [%d, %d]}\n", op == '+' ? "insert" : "delete", u, v);
        fix_dirty_nodes();
    }
    return 0;
}
