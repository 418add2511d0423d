// Recovers cameras and points from their pixels with Ceres, using the Jacobians that fluxc generates.

#include "camera.hpp"

#include <ceres/problem.h>
#include <ceres/sized_cost_function.h>
#include <ceres/solver.h>

#include <algorithm>
#include <cstdio>
#include <random>
#include <vector>

namespace {

using Pose = std::array<double, 6>;
using Point = std::array<double, 3>;
using Pixel = std::array<double, 2>;

class Reprojection final : public ceres::SizedCostFunction<2, 6, 3> {
public:
  explicit Reprojection(const Pixel& observed) : observed_(observed) {}

  // Ceres passes null for a Jacobian that it does not need, and the generated code then skips it.
  bool Evaluate(const double* const* parameters, double* residuals, double** jacobians) const override {
    camera::reprojection(parameters[0], parameters[1], observed_.data(), residuals,
                         jacobians != nullptr ? jacobians[0] : nullptr,
                         jacobians != nullptr ? jacobians[1] : nullptr);
    return std::isfinite(residuals[0] + residuals[1]);
  }

private:
  Pixel observed_;
};

} // namespace

int main() {
  std::mt19937 generator(1);
  const auto random = [&](double size) { return std::uniform_real_distribution<>(-size, size)(generator); };

  std::vector<Pose> true_poses(6);
  for (Pose& pose : true_poses)
    pose = {random(0.3), random(0.3), random(0.3), random(3), random(3), 10 + random(1)};
  std::vector<Point> true_points(40);
  for (Point& point : true_points)
    point = {random(2), random(2), random(2)};

  // Two known cameras fix the frame and the scale. The others start with no rotation at all.
  constexpr std::size_t known_cameras = 2;
  std::vector<Pose> poses = true_poses;
  for (std::size_t i = known_cameras; i < poses.size(); ++i)
    poses[i] = {0, 0, 0, poses[i][3] + random(0.5), poses[i][4] + random(0.5), 10};
  std::vector<Point> points(true_points.size(), Point{0, 0, 0});

  ceres::Problem problem;
  for (std::size_t i = 0; i < poses.size(); ++i)
    for (std::size_t j = 0; j < points.size(); ++j)
      problem.AddResidualBlock(new Reprojection(camera::project(true_poses[i], true_points[j])), nullptr,
                               poses[i].data(), points[j].data());
  for (std::size_t i = 0; i < known_cameras; ++i)
    problem.SetParameterBlockConstant(poses[i].data());

  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_SCHUR;
  options.parameter_tolerance = 1e-12;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);

  double worst = 0;
  for (std::size_t j = 0; j < points.size(); ++j)
    for (std::size_t axis = 0; axis < 3; ++axis)
      worst = std::max(worst, std::abs(points[j][axis] - true_points[j][axis]));
  std::printf("%s\nLargest error of a point: %.1e\n", summary.BriefReport().c_str(), worst);
  return summary.IsSolutionUsable() && worst < 1e-6 ? 0 : 1;
}
