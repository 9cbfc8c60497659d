import type { Point } from "@grpda/core/internal";
import type { Backend, LinearOperator } from "@grpda/linalg";
import { addScaled, distance, type Variation, VariationSpace } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import type { Grid } from "./image.js";

/** A second term of f, whose rows follow those of the gradient. */
interface FurtherTerm {
  readonly K: LinearOperator;
  readonly fConjugate: Pick<ConvexFunction, "prox">;
}

/** At most one of `center` and `further`. */
interface Setting {
  /** Given if g = ½‖x − center‖². */
  readonly center?: Float64Array;
  readonly further?: FurtherTerm;
  readonly backend?: Backend;
}

type Vectors = Omit<Point, "Kx">;

/** The two halves of core's golden-ratio step for K = `gradient(grid)` and a total variation f. */
export class VariationSteps {
  readonly z: Float64Array;
  /** z ← z + share·(x − z), and x ← prox of τg at z − τKᵀy. */
  readonly descend: ((share: number, tau: number) => void) | undefined;
  readonly space: VariationSpace;
  private readonly variation: Variation;
  private readonly further: FurtherTerm | undefined;
  /** Holds the center, or else the further term's Kᵀy. */
  private readonly spare: Float64Array;
  private point: Vectors;
  private tried: Omit<Vectors, "x">;

  constructor(grid: Grid, variation: Variation, { center, further, backend }: Setting) {
    const space = new VariationSpace(grid, {
      pictures: 5,
      fields: 2,
      tail: further?.K.rows ?? 0,
      backend,
    });
    const [x, z, KTy, triedKTy, spare] = space.pictures;
    if (center) spare.set(center);
    this.z = z;
    this.descend =
      center && ((share, tau) => space.descendToward(this.point, z, spare, share, tau));
    this.space = space;
    this.variation = variation;
    this.further = further;
    this.spare = spare;
    this.point = { x, y: space.fields[0], KTy };
    this.tried = { y: space.fields[1], KTy: triedKTy };
  }

  /** Replaces the point's vectors by equal ones in the space. The steps then keep it current. */
  adopt(point: Vectors): void {
    for (const name of ["x", "y", "KTy"] as const) {
      this.point[name].set(point[name]);
      point[name] = this.point[name];
    }
    this.point = point;
    this.space.clearEdges(point.y);
  }

  /** Tries y⁺ = prox of σf* at y + σKx, and returns ‖Kᵀy⁺ − Kᵀy‖ / ‖y⁺ − y‖. */
  trial(sigma: number): number {
    const { point, tried, further, spare } = this;
    let [moved, response] = this.space.ascend(point, tried, sigma, this.variation);
    if (further) {
      const [y, oldY] = [tried, point].map(({ y }) => y.subarray(2 * further.K.columns));
      further.K.apply(point.x, y);
      addScaled(y, oldY, sigma, y);
      further.fConjugate.prox(y, sigma, y);
      further.K.applyAdjoint(y, spare);
      addScaled(tried.KTy, tried.KTy, 1, spare);
      moved += distance(y, oldY) ** 2;
      response = distance(tried.KTy, point.KTy) ** 2;
    }
    return moved === 0 ? 0 : Math.sqrt(response / moved);
  }

  /** Makes the last trial the point's y. */
  accept(): void {
    const { y, KTy } = this.point;
    Object.assign(this.point, this.tried);
    this.tried = { y, KTy };
  }
}
