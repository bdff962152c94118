package org.cfmatrix.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.cfmatrix.Method;
import org.cfmatrix.operator.MatrixPair;
import org.cfmatrix.problem.Settings;
import org.cfmatrix.route.Route;
import org.cfmatrix.route.dense.DenseDoubleRoute;
import org.cfmatrix.route.dense.DenseRoute;
import org.cfmatrix.route.dense.EigenRoute;
import org.cfmatrix.route.dense.PropagatorRoute;
import org.cfmatrix.route.krylov.ArnoldiRoute;
import org.cfmatrix.route.krylov.LanczosRoute;
import org.cfmatrix.route.krylov.TimeSteppingRoute;
import org.cfmatrix.route.polynomial.ChebyshevRoute;
import org.cfmatrix.route.polynomial.FaberRoute;
import org.cfmatrix.route.rational.ContourRoute;
import org.cfmatrix.route.rational.MultigridShiftInvertRoute;
import org.cfmatrix.route.rational.QuadratureRoute;
import org.cfmatrix.route.rational.ShiftInvertRoute;
import org.cfmatrix.route.stepping.PadeRoute;
import org.cfmatrix.route.stepping.TaylorRoute;
import org.cfmatrix.route.system.FactoredRoute;
import org.cfmatrix.route.system.MultigridRoute;
import org.cfmatrix.route.system.Splitting;
import org.cfmatrix.route.system.SystemRoute;
import org.cfmatrix.route.system.mtj.Gmres;
import org.cfmatrix.shifted.multigrid.Multigrid;
import org.cfmatrix.spectrum.BlockSpectrum;
import org.jspecify.annotations.Nullable;

/** The list of routes. A new route is one line here. */
public final class Routes {
  private Routes() {}

  /**
   * The routes for a matrix that belong to the settings' method, in the order of their set-up. The
   * structure is null for a matrix-free A.
   */
  public static List<Route> of(@Nullable BlockSpectrum structure, Settings settings) {
    List<Route> routes = new ArrayList<>();

    routes.add(new ChebyshevRoute());
    routes.add(new FaberRoute(settings, true));
    routes.add(new LanczosRoute(false));
    routes.add(new ArnoldiRoute(settings, false));
    routes.add(new LanczosRoute(true));
    routes.add(new ArnoldiRoute(settings, true));
    routes.add(
        new TimeSteppingRoute(new ChebyshevRoute(), new FaberRoute(settings, false), settings));
    routes.add(new TaylorRoute(settings, true));
    routes.add(new TaylorRoute(settings, false));
    if (structure != null) {
      MatrixPair pair = structure.pair;
      Multigrid multigrid = new Multigrid(pair);
      routes.add(new MultigridShiftInvertRoute(pair, multigrid, settings));
      routes.add(new MultigridRoute(pair, multigrid, settings));
      routes.add(new ShiftInvertRoute(pair, settings));
      routes.add(FactoredRoute.elimination(pair, settings));
      routes.add(new PropagatorRoute(pair, settings, false));
      routes.add(new PropagatorRoute(pair, settings, true));
      EigenRoute eigen = new EigenRoute(pair, settings);
      routes.add(eigen);
      routes.add(new DenseDoubleRoute(eigen, settings));
      routes.add(new DenseRoute(structure, settings));
      routes.add(new PadeRoute(structure, settings));
      routes.add(new QuadratureRoute(structure, settings));
      routes.add(new ContourRoute(pair, settings));
      routes.add(FactoredRoute.partialFractions(pair, settings));
      routes.add(SystemRoute.iterative(Method.GMRES, pair, settings, s -> new Gmres(s, settings)));
      routes.add(SystemRoute.iterative(Method.JACOBI, pair, settings, Splitting::jacobi));
      routes.add(
          SystemRoute.iterative(Method.GAUSS_SEIDEL, pair, settings, Splitting::gaussSeidel));
    }
    List<Method> methods =
        settings.isAuto()
            ? Arrays.asList(Method.KRYLOV, Method.MULTIGRID, Method.DIRECT)
            : Collections.singletonList(settings.method);
    routes.removeIf(route -> !methods.contains(route.method));
    return routes;
  }
}
