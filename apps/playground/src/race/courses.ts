/** What can be raced on, with a β that suits the printed methods. */
export const COURSES = {
  game: { label: "Matrix game, 100×100", beta: 1 },
  lasso: { label: "LASSO, 100×300", beta: 0.01 },
  signal: { label: "Total variation, 1,000 samples", beta: 100 },
} as const;

export type CourseName = keyof typeof COURSES;

/** The race is to this duality gap. */
export const FINISH = 1e-6;
