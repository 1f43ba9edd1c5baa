// From a robot's joints to C source: the accelerations of a planar arm, for given angles and torques at rest.
// Run it as `./robot > arm.c && cc -c arm.c`.
#include <mathilda.hpp>

#include <iostream>

using namespace mathilda;

static Expr list(const std::vector<Expr> &items) { return call("List", items); }

int main() {
    const int joints = 8;
    std::vector<Expr> angles, torques, positions;
    Expr direction, x, y, energy;
    for (int joint = 0; joint < joints; joint++) {
        angles.push_back(symbol("q" + std::to_string(joint)));
        torques.push_back(symbol("u" + std::to_string(joint)));
        direction += angles.back();
        x += cos(direction);
        y += sin(direction);
        // Each link has length 1, and a unit mass at its end.
        positions.insert(positions.end(), {x, y});
        energy += rational(981, 100) * y;
    }
    const Expr jacobian = call("D", {list(positions), list({list(angles)})});
    const Expr mass = dot(transpose(jacobian), jacobian);
    const Expr force = list(torques) - call("D", {energy, list({list(angles)})});
    const Expr accelerations = linear_solve(mass, force, call("Rule", {symbol("Method"), string("LU")}));
    std::cout << c_function(string("accelerations"), list({list(angles), list(torques)}), accelerations) << "\n";
}
