// The twin of trees.hop. Like Hop's library, its vector checks each index.
#include <assert.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Node { int64_t key; struct Node *left, *right; } Node;
typedef struct { int64_t *items, length, capacity; } Vector;

static uint64_t seed = 1;

static int64_t draw(void) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return seed >> 33 & 1048575;
}

static void insert(Node **link, int64_t key) {
    while (*link) link = (*link)->key > key ? &(*link)->left : &(*link)->right;
    *link = malloc(sizeof(Node));
    **link = (Node){key, NULL, NULL};
}

static int64_t fell(Node *tree, int64_t depth) {
    if (!tree) return 0;
    int64_t sum = fell(tree->left, depth + 1) + fell(tree->right, depth + 1) + depth;
    free(tree);
    return sum;
}

static void push(Vector *vector, int64_t value) {
    if (vector->length == vector->capacity) {
        vector->capacity = vector->capacity ? 2 * vector->capacity : 10;
        vector->items = realloc(vector->items, vector->capacity * sizeof(int64_t));
    }
    vector->items[vector->length++] = value;
}

static inline int64_t *at(Vector *vector, int64_t index) {
    assert(0 <= index && index < vector->length);
    return vector->items + index;
}

static void sort(Vector *keys, int64_t low, int64_t high) {
    if (high - low <= 1) return;
    int64_t pivot = *at(keys, high - 1), split = low;
    for (int64_t k = low; k < high; k++) {
        int64_t key = *at(keys, k);
        if (key <= pivot) {
            *at(keys, k) = *at(keys, split);
            *at(keys, split++) = key;
        }
    }
    sort(keys, low, split - 1);
    sort(keys, split, high);
}

static int64_t count_primes(int64_t limit) {
    bool *is_struck = calloc(limit, sizeof(bool));
    int64_t count = 0;
    for (int64_t n = 2; n < limit; n++) {
        if (is_struck[n]) continue;
        for (int64_t multiple = n * n; multiple < limit; multiple += n) is_struck[multiple] = true;
        count++;
    }
    free(is_struck);
    return count;
}

int main(void) {
    int64_t depths = 0, primes = 0;
    for (int round = 0; round < 150; round++) {
        Node *tree = NULL;
        for (int k = 0; k < 10000; k++) insert(&tree, draw());
        depths += fell(tree, 1);
    }
    Vector keys = {0};
    for (int k = 0; k < 2000000; k++) push(&keys, draw());
    sort(&keys, 0, keys.length);
    uint64_t sum = 0;
    for (int64_t k = 0; k < keys.length; k++) sum = 31 * sum + *at(&keys, k);
    free(keys.items);
    for (int k = 0; k < 100; k++) primes += count_primes(500000 + k);
    printf("%lld\n%lld\n%lld\n", (long long)depths, (long long)sum, (long long)primes);
}
