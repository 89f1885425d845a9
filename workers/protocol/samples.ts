/** The models that the project generates itself, in assets/samples/. */
export const SAMPLES = {
  elephant: { name: 'Elephant', genus: 0, boundaries: 0 },
  trefoil: { name: 'Trefoil', genus: 1, boundaries: 0 },
  amphora: { name: 'Amphora', genus: 2, boundaries: 0 },
  pretzel: { name: 'Pretzel', genus: 3, boundaries: 0 },
  cage: { name: 'Cage', genus: 5, boundaries: 0 },
  scallop: { name: 'Scallop', genus: 0, boundaries: 1 },
  calf: { name: 'Calf', genus: 0, boundaries: 0 },
};

export type SampleId = keyof typeof SAMPLES;

export const isSampleId = (name: unknown): name is SampleId => typeof name === 'string' && Object.hasOwn(SAMPLES, name);

export const SAMPLE_IDS = Object.keys(SAMPLES).filter(isSampleId);
