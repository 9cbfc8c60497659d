# Runs glmnet for the race. Each request is a line: a solver, the folder of a problem, and thresh.
suppressMessages(library(glmnet))
options(warn = -1)
glmnet.control(fdev = 0, devmax = 1) # Fit every lambda that is asked for.

WARM_STARTS <- 20

load_problem <- function(folder) {
  read <- function(name) {
    path <- file.path(folder, name)
    readBin(path, "double", file.size(path) / 8)
  }
  shape <- read("shape")
  K <- if (file.exists(file.path(folder, "data"))) {
    matrix(read("data"), shape[1], shape[2], byrow = TRUE)
  } else {
    Matrix::sparseMatrix(read("rowIndices") + 1, read("columnIndices") + 1,
                         x = read("values"), dims = shape)
  }
  b <- read("b")
  largest <- max(abs(as.vector(b %*% K)))
  list(folder = folder, K = K, b = b, lambdas = read("lambdas") / shape[1],
       largest = largest / shape[1],
       folds = if (file.exists(file.path(folder, "folds"))) read("folds") + 1,
       X = if (is.matrix(K) && mean(K != 0) < 0.25) Matrix::Matrix(K, sparse = TRUE) else K)
}

# The least held-out loss, which is half the deviance. Indicator columns are given to it as sparse.
validate <- function(problem, family, thresh) {
  min(cv.glmnet(problem$X, problem$b, family = family, lambda = problem$lambdas,
                foldid = problem$folds, thresh = thresh, maxit = 1e9)$cvm) / 2
}

solve <- function(problem, solver, thresh) {
  lambdas <- problem$lambdas
  if (solver == "warm") {
    lambdas <- exp(seq(log(problem$largest), log(lambdas), length.out = WARM_STARTS))
  }
  # Covariance updates pay only when about as many columns are active as there are rows.
  updates <- if (solver == "warm") "covariance" else "naive"
  glmnet(problem$K, problem$b, lambda = lambdas, thresh = thresh, maxit = 1e9,
         type.gaussian = updates, intercept = FALSE, standardize = FALSE)$beta
}

say <- function(text) {
  cat(text, "\n", sep = "")
  flush(stdout())
}

# R loads and compiles functions at their first calls, which no timed solve should pay for.
for (K in list(diag(3), Matrix::sparseMatrix(1:3, 1:3, x = 1))) {
  for (call in 1:3) solve(list(K = K, b = c(1, 2, 3), lambdas = 0.1), "direct", 1e-7)
}

requests <- file("stdin", "r")
problem <- NULL
while (length(line <- readLines(requests, 1)) > 0) {
  fields <- strsplit(line, "\t")[[1]]
  if (!identical(problem$folder, fields[2])) problem <- load_problem(fields[2])
  invisible(gc())
  say("started")
  began <- Sys.time()
  run <- if (is.null(problem$folds)) solve else validate
  answer <- run(problem, fields[1], as.numeric(fields[3]))
  seconds <- as.numeric(Sys.time() - began, units = "secs")
  if (is.null(problem$folds)) answer <- answer[, tail(seq_len(ncol(answer)), length(problem$lambdas))]
  writeBin(as.vector(as.matrix(answer)), file.path(fields[2], "answer"))
  say(format(seconds, digits = 8))
}
