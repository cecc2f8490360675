package org.onosbabel.web.rest;

import static com.google.common.base.Preconditions.checkArgument;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.ws.rs.BeanParam;
import javax.ws.rs.QueryParam;
import javax.ws.rs.container.ContainerRequestContext;
import javax.ws.rs.container.ContainerRequestFilter;
import javax.ws.rs.container.DynamicFeature;
import javax.ws.rs.container.ResourceInfo;
import javax.ws.rs.core.FeatureContext;

/** Refuses a misspelt or repeated parameter, which would else quietly select the wrong entries. */
public final class KnownParameters implements DynamicFeature {
    @Override
    public void configure(ResourceInfo resource, FeatureContext context) {
        context.register(new Filter(of(resource.getResourceMethod())));
    }

    /** The names of the query parameters that a method takes. */
    static Set<String> of(Method method) {
        List<AnnotatedElement> places = new ArrayList<>(List.of(method.getParameters()));
        for (var parameter : method.getParameters()) {
            if (parameter.isAnnotationPresent(BeanParam.class)) {
                for (Class<?> type = parameter.getType();
                        type != null;
                        type = type.getSuperclass()) {
                    places.addAll(List.of(type.getDeclaredFields()));
                }
            }
        }
        return places.stream()
                .filter(place -> place.isAnnotationPresent(QueryParam.class))
                .map(place -> place.getAnnotation(QueryParam.class).value())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static final class Filter implements ContainerRequestFilter {
        private final Set<String> known;

        Filter(Set<String> known) {
            this.known = known;
        }

        @Override
        public void filter(ContainerRequestContext request) {
            request.getUriInfo().getQueryParameters().forEach(this::check);
        }

        private void check(String name, List<String> values) {
            checkArgument(
                    known.contains(name),
                    "there is no parameter \"%s\"; this takes %s",
                    name,
                    known.isEmpty() ? "none" : String.join(", ", known));
            checkArgument(values.size() == 1, "the parameter %s is given more than once", name);
        }
    }
}
