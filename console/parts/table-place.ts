import { useState } from "preact/hooks";
import { setParameters, useParameter } from "../address.js";

/** Where a reader is in a table. */
interface Place {
  /** A column's title, after a minus sign for descending order. Empty for the rows' own order. */
  sort: string;
  /** Counts from 0. */
  page: number;
}

/** A place that is kept in the address survives Back, a reload and a change of date. */
export function usePlace(inAddress: boolean): [Place, (place: Place) => void] {
  const own = useState<Place>({ sort: "", page: 0 });
  const [sort, page] = [useParameter("sort"), Number.parseInt(useParameter("page"), 10)];
  if (!inAddress) return own;
  return [
    { sort, page: page > 1 ? page - 1 : 0 },
    (place) => setParameters({ sort: place.sort, page: place.page > 0 ? place.page + 1 : null }),
  ];
}
