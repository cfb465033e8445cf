/** The settings of the published schemes. Those left out are chosen from the contract and the tolerance. */

/** What every scheme takes. */
export interface SchemeCheckSetting {
  /** If false, the price is not compared with that of "auto", and so never converges. Default true. */
  check?: boolean;
}

/** Second-order finite differences in the spot and the variance, for the Black-Scholes and Heston models. */
export interface SpotGridSettings extends SchemeCheckSetting {
  /** The intervals in the spot, from 4 to a million. Default: doubled until the check passes. */
  intervals?: number;
  /** The intervals in the variance, at least 4. Default: half of `intervals`. */
  varianceIntervals?: number;
  /** Where the grid ends, unless an up barrier ends it. Default: at least 8 strikes, or 14 above a down barrier. */
  maxSpot?: number;
  /** The variance at which it ends. Default: at least 5. */
  maxVariance?: number;
  /** The width in strikes of the finest part of the grid; `Infinity` makes it uniform. Default: fitted, at most 0.2. */
  concentration?: number;
  /** Whether the value or the slope is given at `maxSpot`. Default "dirichlet"; "neumann" for Heston on the ellipse. */
  farBoundary?: "dirichlet" | "neumann";
  /** Averages the payoff over the cell that holds the strike. Default true. */
  smoothing?: boolean;
  /** Solves again with every cell halved, and extrapolates. Default true, unless `intervals` is given. */
  extrapolate?: boolean;
}

/** The finite differences, integrated by shift-invert Arnoldi. */
export interface FiniteDifferenceSettings extends SpotGridSettings {
  /** Selects this scheme. */
  method: "finite-differences";
}

/** The finite differences on the parabolic contour of in 't Hout and Weideman. */
export interface ParabolaSchemeSettings extends SpotGridSettings {
  /** Selects this scheme. */
  method: "parabola";
  /** N, the nodes in the upper half-plane. Default: from the tolerance. */
  nodes?: number;
  /** a in the region Re z ≤ a − b·(Im z)² that holds the numerical range. Default: from the model. */
  vertex?: number;
  /** b in that region; it may be `Infinity`. Default: from the model. */
  curvature?: number;
  /** Default "midpoint", or "trapezoid" for the Krylov implementation. */
  sampling?: "midpoint" | "trapezoid";
  /** One complex factorisation for each node (the default), or one Krylov space for all of them. */
  implementation?: "solves" | "krylov";
  /** ℓ, the size of that space. Default: it grows until the result settles. */
  krylovSteps?: number;
}

/** The finite differences on the elliptic contour of Guglielmi, López-Fernández and Nino. */
export interface EllipseSchemeSettings extends SpotGridSettings {
  /** Selects this scheme. */
  method: "ellipse";
  /** The nodes in the upper half-plane, which is half the paper's N. Default: from the tolerance. */
  nodes?: number;
  /** The centre of the inner ellipse. Default −41.4 over the expiry. */
  left?: number;
  /** Its right vertex. Default: a little right of the pseudospectrum. */
  right?: number;
  /** Its vertical semi-axis. Default: the least that holds the pseudospectrum. */
  height?: number;
  /** a, the half-width of the strip, from 0.001 to 1. Default: the best that rounding allows. */
  strip?: number;
}

/** The finite differences, stepped in time by the modified Craig-Sneyd splitting. */
export interface CraigSneydSettings extends SpotGridSettings {
  /** Selects this scheme. */
  method: "craig-sneyd";
  /** The equal steps in time. Default: in proportion to `intervals`. */
  steps?: number;
  /** θ, the weight of the implicit stages, from 1/4 to 1. Default 1/3. */
  weight?: number;
}

/** A mesh in log(spot/strike), for the Merton and Black-Scholes models, and its integrator. */
export interface LogMeshSettings extends SchemeCheckSetting {
  /** The ends of the mesh, one below 0 and one above. A barrier replaces one. Default: from the tolerance. */
  domain?: ArrayLike<number>;
  /** Default "hyperbola", but "etr2" for "compact" and "crank-nicolson" for the scheme of that name. */
  integrator?: "hyperbola" | "graded-hyperbola" | "crank-nicolson" | "etr" | "etr2";
  /** On a hyperbola: the papers' M or Nz, on their contour. Default: fitted to the model, or 15 if graded. */
  nodes?: number;
  /** The equal steps in time of the other integrators; at least 5 for "etr" and "etr2". Default: from the mesh. */
  steps?: number;
  /** Whether Crank-Nicolson takes two backward Euler half steps in place of its first. Default true. */
  damping?: boolean;
  /** For the GMRES of "etr" and "etr2". Default "strang". */
  preconditioner?: "strang" | "none";
  /** The relative change or residual at which the splitting and GMRES stop. Default: from the tolerance. */
  iterationTolerance?: number;
}

/** Collocation on Chebyshev subdomains, after Ngounda, Patidar and Pindza. */
export interface ChebyshevSettings extends LogMeshSettings {
  /** Selects this scheme. */
  method: "chebyshev";
  /** N, the degree on each subdomain, from 2 to 200. Default: raised until the check passes. */
  degree?: number;
  /** Where subdomains meet besides the strike; `[]` gives the paper's two. Default: graded to strike and barrier. */
  breaks?: ArrayLike<number>;
  /** "clenshaw-curtis" samples the jump density at the nodes. Default "gauss", which suits jumps of any width. */
  jumpRule?: "gauss" | "clenshaw-curtis";
}

/** A second-order scheme on equal intervals. */
export interface UniformMeshSettings extends LogMeshSettings {
  /** The intervals across the domain, from 4 to a million. Default: doubled until the check passes. */
  intervals?: number;
  /** Solves again with every cell halved, and extrapolates. Default true, unless `intervals` is given. */
  extrapolate?: boolean;
}

/** Linear finite elements with the splitting iteration, after Lee and Sheen. */
export interface FiniteElementSettings extends UniformMeshSettings {
  /** Selects this scheme. */
  method: "finite-elements";
  /** "midpoint" samples the jump density. Default "interpolated", which suits jumps of any width. */
  jumpRule?: "interpolated" | "midpoint";
}

/** Central differences with the trapezoidal rule for the jumps. */
export interface CentralDifferenceSettings extends UniformMeshSettings {
  /** Selects this scheme. The two names differ in the default integrator. */
  method: "central-differences" | "crank-nicolson";
  /** Corrects the payoff at the two nodes around the strike. Default true. */
  smoothing?: boolean;
}

/** The fourth-order compact scheme of Lee and Sun. */
export interface CompactSettings extends LogMeshSettings {
  /** Selects this scheme. */
  method: "compact";
  /** h, the spacing of the mesh. Default: halved until the check passes. */
  spacing?: number;
  /** What keeps the order at the strike. Default "refinement" of the mesh; with a barrier, "correction" of the payoff. */
  kink?: "refinement" | "correction" | "none";
}

/** A published scheme with its own parameters. */
export type SchemeSettings =
  | FiniteDifferenceSettings
  | ParabolaSchemeSettings
  | EllipseSchemeSettings
  | CraigSneydSettings
  | ChebyshevSettings
  | FiniteElementSettings
  | CentralDifferenceSettings
  | CompactSettings;
