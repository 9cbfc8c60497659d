import { spawnSync } from "node:child_process";
import { inRepository } from "../../frame/paths.js";

export type PackageName = "NumPy" | "SciPy" | "scikit-learn" | "scikit-image" | "glmnet";

/** An installed package, and the command that serves its solvers. */
export interface Installation {
  readonly version: string;
  readonly command: readonly string[];
}

interface Package {
  /** Programs that may have it. The first that does is used. */
  readonly programs: readonly string[];
  readonly printVersion: readonly string[];
  readonly script: string;
  readonly advice: string;
}

function python(module: string, name: string): Package {
  return {
    programs: process.env.PYTHON ? [process.env.PYTHON] : ["python3", "/usr/bin/python3"],
    printVersion: ["-c", `import ${module}; print(${module}.__version__)`],
    script: "serve.py",
    advice: `apt install python3-${module}, or pip install ${name}; PYTHON names the interpreter`,
  };
}

export const PACKAGES: Readonly<Record<PackageName, Package>> = {
  NumPy: python("numpy", "numpy"),
  SciPy: python("scipy", "scipy"),
  "scikit-learn": python("sklearn", "scikit-learn"),
  "scikit-image": python("skimage", "scikit-image"),
  glmnet: {
    programs: ["Rscript"],
    printVersion: ["-e", 'cat(format(packageVersion("glmnet")))'],
    script: "serve.R",
    advice: 'apt install r-cran-glmnet, or install.packages("glmnet") in R',
  },
};

export function findPackage(name: PackageName): Installation | undefined {
  const { programs, printVersion, script } = PACKAGES[name];
  for (const program of programs) {
    const { status, stdout } = spawnSync(program, printVersion, { encoding: "utf8" });
    if (status !== 0) continue;
    const command = [program, inRepository("apps", "bench", "src", "peers", "scripts", script)];
    return { version: stdout.trim(), command };
  }
  return undefined;
}

export function environmentFor(name: PackageName, threads: number): NodeJS.ProcessEnv {
  // These two pin OpenBLAS to an older processor's kernels, which would hold NumPy back.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...unpinned } = process.env;
  const counts = { OPENBLAS_NUM_THREADS: String(threads), OMP_NUM_THREADS: String(threads) };
  return { ...(name === "NumPy" || name === "SciPy" ? unpinned : process.env), ...counts };
}
