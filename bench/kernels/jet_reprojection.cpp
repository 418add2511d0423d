// The reprojection as Ceres's own bundle adjustment sample differentiates it.

#include <ceres/jet.h>
#include <ceres/rotation.h>

extern "C" void run(const double* in, double* out) {
  constexpr int inputs = 12;
  using Jet = ceres::Jet<double, inputs>;
  Jet x[inputs];
  for (int k = 0; k < inputs; ++k)
    x[k] = Jet(in[k], k);

  Jet q[3];
  ceres::AngleAxisRotatePoint(x, x + 9, q);
  const Jet depth = q[2] + x[5];
  const Jet u = -(q[0] + x[3]) / depth;
  const Jet v = -(q[1] + x[4]) / depth;
  const Jet r2 = u * u + v * v;
  const Jet scale = x[6] * (1.0 + r2 * (x[7] + x[8] * r2));
  const Jet pixel[] = {scale * u, scale * v};
  for (int row = 0; row < 2; ++row) {
    out[row] = pixel[row].a;
    for (int k = 0; k < inputs; ++k)
      out[2 + row * inputs + k] = pixel[row].v[k];
  }
}
