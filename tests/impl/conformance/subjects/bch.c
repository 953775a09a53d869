/* bch on graphs, with the paper's constants: `bch [FAULT]`. It shares no code with ours. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { N = 20000, ALPHA = 4033, BETA = 6, TOP = 12, STACK = 1 << 20 };

static const char *fault = "";
static long long unit[TOP + 1], weight[N];
static int level[N], degree[N], *around[N], ups[STACK], downs[STACK], n_ups, n_downs;

static int is(const char *name) { return !strcmp(fault, name); }
static long long edge(int a, int b) { return unit[a > b ? a : b]; }

static int up_dirty(int v) {
    if (level[v]) return weight[v] >= unit[0];
    return is("wrong-strictness") ? weight[v] >= unit[2] : weight[v] > unit[2];
}

static int down_dirty(int v) { return level[v] && weight[v] * ALPHA <= unit[2]; }

static void look_at(int v) {
    if (up_dirty(v)) ups[n_ups++] = v;
    if (down_dirty(v)) downs[n_downs++] = v;
}

static long long weight_at(int v, int k) {
    long long sum = 0;
    for (int i = 0; i < degree[v]; i++) sum += edge(k, level[around[v][i]]);
    return sum;
}

static void move(int v, int k) {
    for (int i = is("skipped-neighbour"); i < degree[v]; i++) {
        int u = around[v][i];
        weight[u] += edge(k, level[u]) - edge(level[v], level[u]);
        look_at(u);
    }
    weight[v] = weight_at(v, level[v] = k);
    printf("{\"event\": \"level\", \"node\": %d, \"level\": %d}\n", v, k);
}

static void fix(void) {
    for (;;) {
        while (n_ups && !up_dirty(ups[n_ups - 1])) n_ups--;
        while (n_downs && !down_dirty(downs[n_downs - 1])) n_downs--;
        if (n_ups && !(n_downs && is("wrong-priority"))) {
            int v = ups[--n_ups], k = level[v] + 1;
            while (weight_at(v, k) > unit[1]) k++;
            move(v, k);
        } else if (n_downs) {
            int v = downs[--n_downs], k = level[v] - 1;
            while (k && weight_at(v, k) + is("falls-to-a-tie") <= unit[2]) k--;
            move(v, k);
        } else return;
    }
}

static void change(int v, int u, int sign) {
    weight[v] += sign * edge(level[u], level[v]);
    if (sign > 0) {
        around[v] = realloc(around[v], (degree[v] + 1) * sizeof(int));
        around[v][degree[v]++] = u;
    } else {
        int i = 0;
        while (around[v][i] != u) i++;
        around[v][i] = around[v][--degree[v]];
    }
    look_at(v);
}

int main(int argc, char **argv) {
    char sign;
    int u, v;
    if (argc > 1) fault = argv[1];
    unit[TOP] = 1;
    for (int k = TOP; k; k--) unit[k - 1] = unit[k] * BETA;
    printf("{\"format\": \"dyncover-events\", \"version\": 1, \"algorithm\": \"bch\", "
           "\"form\": \"light\", \"parameters\": {\"n\": %d}}\n", N);
    while (scanf(" %c %d %d", &sign, &u, &v) == 3) {
        if (is("misses-the-last-node") && (u == N - 1 || v == N - 1)) continue;
        printf("{\"event\": \"%s\", \"nodes\": [%d, %d]}\n", sign == '+' ? "insert" : "delete", u, v);
        change(u, v, sign == '+' ? 1 : -1);
        change(v, u, sign == '+' ? 1 : -1);
        if (is("dies-at-degree-4") && degree[u] == 4) raise(SIGSEGV);
        while (is("hangs-at-degree-3") && degree[u] == 3) fflush(stderr);
        fix();
    }
    return 0;
}
