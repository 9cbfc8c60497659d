// The library of the `grpda` package, which installs from git: all the packages under one name.
export * from "@grpda/core";
export * from "@grpda/io";
export * from "@grpda/linalg";
export { InputError, type Triplets } from "@grpda/linalg";
export * from "@grpda/model";
export * from "@grpda/problems";
export * from "@grpda/prox";
