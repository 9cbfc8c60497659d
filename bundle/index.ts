// The library of the `grpda` package, which installs from git: all five packages under one name.
export * from "@grpda/core";
export * from "@grpda/io";
export * from "@grpda/linalg";
export { InputError } from "@grpda/linalg";
export * from "@grpda/problems";
export * from "@grpda/prox";
