package dev.upright.control;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Eigenvalues, and what they say about a matrix. */
public final class Spectrum {
  /** The share of a matrix's norm that is put down to rounding. */
  private static final double ROUNDING = 1e-12;

  /** The share of a diagonal entry below which elimination has left only rounding of it. */
  private static final double SPENT = 1e-14;

  private Spectrum() {}

  /** Returns the largest magnitude of an eigenvalue. */
  public static double radius(Matrix A) {
    return poles(A).get(0).magnitude();
  }

  /** Returns the eigenvalues, largest magnitude first. */
  public static List<Pole> poles(Matrix A) {
    DesignException.requireFinite("the matrix", A);
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(A.rows(), false, A.equals(A.transpose()));
    if (!eigen.decompose(A.toEjml())) {
      throw new DesignException("the eigenvalues cannot be found: the matrix is too badly scaled");
    }
    return IntStream.range(0, A.rows())
        .mapToObj(eigen::getEigenvalue)
        .map(value -> new Pole(value.real, value.imaginary))
        .sorted(
            Comparator.comparingDouble(Pole::magnitude)
                .thenComparingDouble(Pole::imaginary)
                .reversed())
        .toList();
  }

  /** Tells whether S is finite, symmetric and without a negative eigenvalue, up to rounding. */
  public static boolean isPositiveSemidefinite(Matrix S) {
    return isSymmetric(S)
        && poles(S.symmetrised()).stream().allMatch(pole -> pole.real() >= -ROUNDING * S.norm());
  }

  /** Tells whether S is positive definite, however unlike the scales of its rows are. */
  static boolean isPositiveDefinite(Matrix S) {
    return isPositiveSemidefinite(S)
        && squareRoot(S).block(0, S.rows() - 1, S.rows(), 1).norm() > 0;
  }

  static boolean isSymmetric(Matrix S) {
    return S.rows() == S.columns()
        && S.isFinite()
        && S.minus(S.transpose()).norm() <= ROUNDING * S.norm();
  }

  /**
   * Returns a square L with LL' = S for a positive semidefinite S, by Cholesky's method with
   * pivoting. The columns beyond the rank of S are zero.
   */
  public static Matrix squareRoot(Matrix S) {
    DesignException.requireFinite("the matrix", S);
    int n = S.rows();
    double[][] rest = S.toRows();
    double[][] L = new double[n][n];
    for (int column = 0; column < n; column++) {
      int pivot = pivot(rest, S);
      if (pivot < 0) {
        break;
      }
      double root = Math.sqrt(rest[pivot][pivot]);
      for (int i = 0; i < n; i++) {
        // No entry can exceed the pivot's root, unless the pivot is itself rounding error.
        L[i][column] = Math.max(-root, Math.min(root, rest[i][pivot] / root));
      }
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          rest[i][j] = i == pivot || j == pivot ? 0 : rest[i][j] - L[i][column] * L[j][column];
        }
      }
    }
    return Matrix.of(L);
  }

  /** Returns the row with the largest diagonal entry that is not spent, or -1. */
  private static int pivot(double[][] rest, Matrix S) {
    int pivot = -1;
    double largest = 0;
    for (int i = 0; i < rest.length; i++) {
      if (rest[i][i] > Math.max(largest, SPENT * S.get(i, i))) {
        pivot = i;
        largest = rest[i][i];
      }
    }
    return pivot;
  }
}
