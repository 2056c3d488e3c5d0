/** The lessons that come with the lab: the files in `lessons`, in the order of their numbers. */
const FILES = import.meta.glob<{ title: string; summary: string; steps: unknown[] }>(
  "../../../lessons/*.json",
  {
    eager: true,
    import: "default",
  },
);

/** Links name a lesson by its id, which is its file's name without the number. An id must never change. */
export const LESSONS = Object.entries(FILES)
  .sort(([a], [b]) => a.localeCompare(b, "en"))
  .map(([path, data]) => ({ id: path.replace(/^.*\/\d+-|\.json$/g, ""), data }));
