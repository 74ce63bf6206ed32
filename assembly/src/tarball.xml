<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>tarball</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/../scripts</directory>
      <outputDirectory>scripts</outputDirectory>
      <fileMode>0755</fileMode>
      <!-- These need the checkout. -->
      <excludes>
        <exclude>benchmark</exclude>
        <exclude>demo</exclude>
        <exclude>mini-cluster</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>conf/*.template</include>
        <include>docs/**</include>
        <include>examples/data/**</include>
        <include>examples/src/main/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>examples/*.jar</include>
        <include>lib/*.jar</include>
        <include>licenses/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
