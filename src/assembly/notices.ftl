<#-- The list of other people's libraries, for license-maven-plugin. -->
Libraries that come with cubetiler
==================================

Each is its authors' work, under its own licence. This list is made from their poms.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.name} ${library.version} (${library.groupId}:${library.artifactId})
<#if library.organization?? && library.organization.name??>
  by ${library.organization.name}
<#elseif library.developers?filter(developer -> developer.name??)?has_content>
  by ${library.developers?filter(developer -> developer.name??)?map(developer -> developer.name)?join(", ")}
</#if>
<#if library.url??>
  ${library.url}
</#if>
<#list library.licenses as licence>
  licence: ${licence.name!""} ${licence.url!""}
<#else>
  licence: see its jar, as its pom names none
</#list>
</#list>
