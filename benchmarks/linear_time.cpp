// The linear-time algorithms in plain C++, as the limit that the compiled Python is measured against.
// It keeps the same state as smcc, so that both do the same arithmetic, but it counts nothing.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <numeric>
#include <vector>

struct Graph {  // undirected, in compressed rows
    int64_t n;
    const int64_t* starts;
    const int32_t* neighbours;
    const double* weights;
    const double* exponents;
};

struct Cut {
    using State = std::vector<double>;  // the weight between each node and the set
    Graph g;
    std::vector<double> degree;

    explicit Cut(Graph graph) : g(graph), degree(g.n) {
        for (int64_t u = 0; u < g.n; u++)
            for (int64_t a = g.starts[u]; a < g.starts[u + 1]; a++) degree[u] += g.weights[a];
    }
    double gain(const State& shared, int e) const { return degree[e] - 2 * shared[e]; }
    void add(State& shared, int e) const {
        for (int64_t a = g.starts[e]; a < g.starts[e + 1]; a++)
            shared[g.neighbours[a]] += g.weights[a];
    }
};

struct Revenue {
    struct User { double influence, paid; };  // a member has the influence -1
    using State = std::vector<User>;
    Graph g;
    std::vector<double> alone;  // what an arc's head pays with no other influence

    explicit Revenue(Graph graph) : g(graph), alone(g.starts[g.n]) {
        for (size_t a = 0; a < alone.size(); a++)
            alone[a] = std::pow(g.weights[a], g.exponents[g.neighbours[a]]);
    }
    double payment(const User& user, int64_t a) const {
        if (user.influence == 0) return alone[a];
        return std::pow(user.influence + g.weights[a], g.exponents[g.neighbours[a]]);
    }
    double gain(const State& users, int e) const {
        double gain = -users[e].paid;
        for (int64_t a = g.starts[e]; a < g.starts[e + 1]; a++) {
            const User& user = users[g.neighbours[a]];
            if (user.influence >= 0) gain += payment(user, a) - user.paid;
        }
        return gain;
    }
    void add(State& users, int e) const {
        users[e] = {-1, 0};
        for (int64_t a = g.starts[e]; a < g.starts[e + 1]; a++) {
            User& user = users[g.neighbours[a]];
            if (user.influence >= 0) user = {user.influence + g.weights[a], payment(user, a)};
        }
    }
};

template <class F>
struct Set {
    const F& f;
    typename F::State state;
    std::vector<int> members;
    double value = 0;

    explicit Set(const F& f) : f(f), state(f.g.n) {}
    double gain(int e) const { return f.gain(state, e); }
    void add(int e, double gain) {
        f.add(state, e);
        members.push_back(e);
        value += gain;
    }
    void clear() {
        for (int e : members) {
            state[e] = {};
            for (int64_t a = f.g.starts[e]; a < f.g.starts[e + 1]; a++)
                state[f.g.neighbours[a]] = {};
        }
        members.clear();
        value = 0;
    }
    void keep_last(size_t count) {
        if (members.size() <= count) return;
        std::vector<int> kept(members.end() - count, members.end());
        clear();
        for (int e : kept) add(e, gain(e));
    }
};

template <class F>
struct UncMax {
    Set<F> X, Y;

    explicit UncMax(const F& f) : X(f), Y(f) {}
    void receive(int e) {
        double x = X.gain(e), y = Y.gain(e);
        if (std::max(x, y) > 0) (x >= y ? X : Y).add(e, std::max(x, y));
    }
};

struct Answer {
    std::vector<int> members;
    double value;
};

struct Settings {
    int64_t algorithm, k, keep;  // the algorithm by its place in `run`
    double b, eps, alpha;
};

template <class F>
Answer better(Set<F>& A, Set<F>& B, size_t k) {
    A.keep_last(k);
    B.keep_last(k);
    Set<F>& S = A.value >= B.value ? A : B;
    return {S.members, S.value};
}

template <class F>
Answer linear_card(const F& f, size_t k, double b) {
    Set<F> X(f), Y(f);
    for (int e = 0; e < f.g.n; e++) {
        double x = X.gain(e), y = Y.gain(e);
        Set<F>& S = x >= y ? X : Y;
        if (std::max(x, y) > b * S.value / k) S.add(e, std::max(x, y));
    }
    return better(X, Y, k);
}

// As in smcc, an element whose last gain was below the threshold is not asked again.
template <class F>
Answer multi_pass(const F& f, const std::vector<int>& U, Settings s, double Gamma, bool disjoint) {
    Set<F> sets[] = {Set<F>(f), Set<F>(f)};
    std::vector<double> last[] = {std::vector<double>(U.size(), INFINITY),
                                  std::vector<double>(U.size(), INFINITY)};
    auto has_room = [&](int i) { return sets[i].members.size() < size_t(s.k); };
    double tau = Gamma / (4 * s.k * s.alpha);
    for (; tau >= s.eps * Gamma / (16 * s.k) && (has_room(0) || has_room(1)); tau *= 1 - s.eps)
        for (size_t u = 0; u < U.size(); u++) {
            if (last[0][u] < tau && last[1][u] < tau) continue;
            double gain[] = {-INFINITY, -INFINITY};
            for (int i : {0, 1})
                if (last[i][u] >= tau && has_room(i)) gain[i] = last[i][u] = sets[i].gain(U[u]);
            int i = gain[0] < gain[1];
            if (gain[i] < tau) continue;
            sets[i].add(U[u], gain[i]);
            last[i][u] = last[disjoint ? 1 - i : i][u] = -INFINITY;
        }
    return better(sets[0], sets[1], s.k);
}

template <class F>
Answer multi_pass_linear(const F& f, Settings s) {
    std::vector<int> U(f.g.n);
    std::iota(U.begin(), U.end(), 0);
    return multi_pass(f, U, s, linear_card(f, s.k, s.b).value, true);
}

template <class F>
Answer linear_stream(const F& f, size_t k, double b, size_t keep, std::vector<int>* kept) {
    Set<F> A(f), B(f);
    UncMax<F> um_A(f), um_B(f);
    double threshold = 0;
    for (int e = 0; e < f.g.n; e++) {
        double gain_A = A.gain(e), gain_B = B.gain(e);
        if (std::max(gain_A, gain_B) < threshold) continue;
        Set<F>& S = gain_A >= gain_B ? A : B;
        UncMax<F>& um = gain_A >= gain_B ? um_A : um_B;
        S.add(e, std::max(gain_A, gain_B));
        um.receive(e);
        if (S.members.size() > 2 * keep) {
            S.keep_last(keep);
            um.X.clear();
            um.Y.clear();
            for (int member : S.members) um.receive(member);
        }
        double tau =
            std::max({A.value, B.value, um_A.X.value, um_A.Y.value, um_B.X.value, um_B.Y.value});
        threshold = b * tau / k;
    }
    if (kept) std::merge(A.members.begin(), A.members.end(), B.members.begin(), B.members.end(),
                         std::back_inserter(*kept));
    return better(A, B, k);
}

template <class F>
Answer linear_stream_plus(const F& f, Settings s) {
    std::vector<int> kept;
    Answer streamed = linear_stream(f, s.k, s.b, s.keep, &kept);
    Answer second = multi_pass(f, kept, s, streamed.value, false);
    return second.value > streamed.value ? second : streamed;
}

template <class F>
Answer linear_unc_max(const F& f) {
    UncMax<F> um(f);
    for (int e = 0; e < f.g.n; e++) um.receive(e);
    return better(um.X, um.Y, f.g.n);
}

template <class F>
Answer run(const F& f, Settings s) {
    switch (s.algorithm) {
        case 0: return linear_unc_max(f);
        case 1: return linear_card(f, s.k, s.b);
        case 2: return linear_stream(f, s.k, s.b, s.keep, nullptr);
        case 3: return multi_pass_linear(f, s);
        default: return linear_stream_plus(f, s);
    }
}

template <class F>
int64_t timed(Graph g, Settings s, int32_t* selected, double* seconds) {
    using Clock = std::chrono::steady_clock;
    auto start = Clock::now();
    F f(g);
    auto built = Clock::now();
    std::vector<int> answer = run(f, s).members;
    seconds[0] = std::chrono::duration<double>(built - start).count();
    seconds[1] = std::chrono::duration<double>(Clock::now() - built).count();
    std::copy(answer.begin(), answer.end(), selected);
    return answer.size();
}

// Without exponents the objective is the cut. Returns the size of the answer.
extern "C" int64_t solve(int64_t n, const int64_t* starts, const int32_t* neighbours,
                         const double* weights, const double* exponents, const int64_t* counts,
                         const double* reals, int32_t* selected, double* seconds) {
    Graph g{n, starts, neighbours, weights, exponents};
    Settings s{counts[0], counts[1], counts[2], reals[0], reals[1], reals[2]};
    return (exponents ? timed<Revenue> : timed<Cut>)(g, s, selected, seconds);
}
