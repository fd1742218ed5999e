// The openers of other packages' values. They load when the first instance of a class is shown.
export {};
