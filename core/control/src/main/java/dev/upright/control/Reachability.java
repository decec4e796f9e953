package dev.upright.control;

import java.util.ArrayList;
import java.util.List;

/** Kalman's decomposition into the states that an input can reach and those that it cannot. */
final class Reachability {
  /** A vector adds a direction if more than this share of it lies outside those already known. */
  private static final double NEW_DIRECTION = 1e-12;

  private Reachability() {}

  /** Returns the poles of x⁺ = Ax + Bu that no input moves, largest first. */
  static List<Pole> fixedPoles(Matrix A, Matrix B) {
    int n = A.rows();
    // An orthonormal basis of the span of B, AB, A²B, ...
    List<Matrix> basis = new ArrayList<>();
    for (int input = 0; input < B.columns(); input++) {
      extend(basis, B.block(0, input, n, 1));
    }
    for (int i = 0; i < basis.size(); i++) {
      extend(basis, A.times(basis.get(i)));
    }
    int reachable = basis.size();
    Matrix I = Matrix.identity(n);
    for (int state = 0; state < n; state++) {
      extend(basis, I.block(0, state, n, 1));
    }
    // With N a basis of the rest, N'x moves by N'AN whatever the input.
    return basis.stream()
        .skip(reachable)
        .reduce(Matrix::beside)
        .map(N -> Spectrum.poles(N.transpose().sandwich(A)))
        .orElse(List.of());
  }

  private static void extend(List<Matrix> basis, Matrix vector) {
    Matrix rest = vector;
    // Gram-Schmidt needs a second pass to be orthogonal to working precision.
    for (int pass = 0; pass < 2; pass++) {
      for (Matrix direction : basis) {
        rest = rest.minus(direction.times(direction.dot(rest)));
      }
    }
    if (basis.size() < vector.rows() && rest.norm() > NEW_DIRECTION * vector.norm()) {
      basis.add(rest.times(1 / rest.norm()));
    }
  }
}
